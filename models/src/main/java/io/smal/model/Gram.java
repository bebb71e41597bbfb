package io.smal.model;

import static io.smal.model.DoubleDouble.ULP;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A kernel on the training rows. Its products are those of the exact kernel, with a bound on their
 * error, since {@code a'Ka} can be far smaller than the rounding of its terms.
 *
 * @param matrix the kernel's values as computed or given, which is what the solver reads
 */
record Gram(Kernel kernel, Matrix features, Matrix matrix) {
  /**
   * A product with coefficients a.
   *
   * @param values {@code K a}
   * @param square {@code a'Ka}
   * @param error at least the distance from the square to its exact value
   */
  record Product(double[] values, double square, double error) {}

  /** Returns {@code sum_i |a_i| sqrt(K_ii)}, whose square bounds the sum of the terms' sizes. */
  double size(double[] a) {
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i]) * length(i)).sum();
  }

  /** Returns the length of a row's image in the kernel's space. */
  double length(int row) {
    return Math.sqrt(matrix.get(row, row));
  }

  /** Multiplies. A polynomial's entries are formed anew if their rounding is not negligible. */
  Product times(double[] a, double negligible) {
    int[] support = Vectors.where(a.length, i -> a[i] != 0);
    double size = size(a);
    // An entry errs by so many units in the last place of sqrt(K_ii K_kk).
    double roundings = kernel.isPrecomputed() ? 0 : Math.max(1, kernel.degree()) * (terms() + 4.0);
    double ofEntries = roundings * ULP * size * size;
    double ofSums = 4 * Math.pow((a.length + roundings) * ULP * size, 2);
    if (kernel.equals(Kernel.linear())) {
      return linear(a, support, ofSums);
    }
    return kernel.degree() > 0 && ofEntries > negligible
        ? product(a, i -> polynomialRow(i, a, support), ofSums)
        : product(a, i -> storedRow(i, a, support), ofSums + ofEntries);
  }

  /** Returns the most terms in the product or the distance of two rows. */
  private int terms() {
    return features instanceof SparseMatrix sparse
        ? IntStream.range(0, sparse.rows())
            .map(i -> 2 * (sparse.end(i) - sparse.start(i)))
            .max()
            .orElse(0)
        : features.columns();
  }

  /** Forms {@code w = X'a}, after which nothing cancels. */
  private Product linear(double[] a, int[] support, double error) {
    DoubleDouble[] sums = new DoubleDouble[features.columns()];
    for (int i : support) {
      Cells.ofRow(
          features,
          i,
          (j, value) -> {
            sums[j] = sums[j] == null ? new DoubleDouble() : sums[j];
            sums[j].addProduct(a[i], value);
          });
    }
    double[] w = Arrays.stream(sums).mapToDouble(sum -> sum == null ? 0 : sum.value()).toArray();
    double[] values = new double[a.length];
    Arrays.setAll(values, i -> features.dotRow(i, w));
    double square = Vectors.dot(w, w);
    return new Product(values, square, error + (w.length + 4.0) * ULP * square);
  }

  private static Product product(double[] a, IntFunction<DoubleDouble> rows, double error) {
    double[] values = new double[a.length];
    DoubleDouble square = new DoubleDouble();
    for (int i = 0; i < a.length; i++) {
      DoubleDouble row = rows.apply(i);
      values[i] = row.value();
      square.addProduct(a[i], row);
    }
    return new Product(values, square.value(), error + ULP * Math.abs(square.value()));
  }

  private DoubleDouble storedRow(int row, double[] a, int[] support) {
    DoubleDouble sum = new DoubleDouble();
    for (int k : support) {
      sum.addProduct(a[k], matrix.get(row, k));
    }
    return sum;
  }

  private DoubleDouble polynomialRow(int row, double[] a, int[] support) {
    DoubleDouble sum = new DoubleDouble();
    for (int k : support) {
      DoubleDouble base = new DoubleDouble();
      base.add(1);
      Cells.ofRow(features, k, (j, value) -> base.addProduct(value, features.get(row, j)));
      sum.addProduct(a[k], base.power(kernel.degree()));
    }
    return sum;
  }
}
