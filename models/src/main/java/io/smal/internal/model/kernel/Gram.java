package io.smal.internal.model.kernel;

import static io.smal.internal.model.kernel.DoubleDouble.ULP;

import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A kernel on the training rows. Its products are those of the exact kernel, with a bound on their
 * error, since {@code a'Ka} can be far smaller than the rounding of its terms.
 */
final class Gram {
  /**
   * A product with coefficients a.
   *
   * @param sums {@code K a}
   * @param drift at least the error of each sum, over its row's {@link #length}
   * @param square {@code a'Ka}
   * @param error at least the distance from the square to its exact value
   */
  record Product(Sums sums, double drift, double square, double error) {
    /** Returns entry i of {@code K a}. */
    double value(int i) {
      return sums.value(i);
    }
  }

  /** A vector whose entries are each the sum of two doubles. */
  record Sums(double[] high, double[] low) {
    Sums(int length) {
      this(new double[length], new double[length]);
    }

    double value(int i) {
      return high[i] + low[i];
    }
  }

  private final KernelFunction kernel;
  private final KernelRows rows;
  private final @Nullable Matrix given;
  private final double[] lengths;

  /** A computed term errs by so many units in the last place of {@code |a_k| sqrt(K_ii K_kk)}. */
  private final double roundings;

  /** The matrix is that of a precomputed kernel. */
  Gram(KernelFunction kernel, KernelRows rows, @Nullable Matrix given) {
    this.kernel = kernel;
    this.rows = rows;
    this.given = given;
    KernelRows.Row row = rows.newRow();
    lengths = new double[rows.rows()];
    for (int i = 0; i < lengths.length; i++) {
      double square =
          given != null ? given.get(i, i) : kernel.ofItself(row.read(i).dot(row.values));
      lengths[i] = Math.sqrt(square);
    }
    double terms = Math.min(rows.width(), 2.0 * rows.mostCells()) + 4;
    double ofFormula =
        kernel.degree() > 0 ? kernel.degree() * terms : terms + KernelLoops.EXP_ROUNDINGS;
    // One more is for the subtraction that gives a change in the coefficients.
    roundings = ColumnSum.ROUNDINGS + 1 + (given != null ? 0 : ofFormula);
  }

  KernelFunction kernel() {
    return kernel;
  }

  /** Returns {@code sum_i |a_i| sqrt(K_ii)}, whose square bounds the sum of the terms' sizes. */
  double size(double[] a) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs(a[i]) * lengths[i];
    }
    return sum;
  }

  /** Returns the length of a row's image in the kernel's space. */
  double length(int row) {
    return lengths[row];
  }

  /** Returns the product with a = 0. */
  Product zero() {
    return new Product(new Sums(lengths.length), 0, 0, 0);
  }

  /** Returns the product with a, from that with {@code a - change} and the change's own sums. */
  Product moved(Product before, double[] change, Sums ofChange, double[] a) {
    Sums sums = new Sums(before.sums.high.clone(), before.sums.low.clone());
    KernelLoops.addCompensated(1, ofChange.high, sums.high, sums.low, a.length);
    KernelLoops.addCompensated(1, ofChange.low, sums.high, sums.low, a.length);
    // The low parts are folded in, which keeps them, and so their own rounding, small.
    Sums folded = new Sums(sums.high, new double[a.length]);
    KernelLoops.addCompensated(1, sums.low, folded.high, folded.low, a.length);
    double moved = size(change);
    return product(a, folded, before.drift + roundings * ULP * moved + ofSums(moved + size(a)));
  }

  /** Returns the error of a compensated sum whose terms have this size in all. */
  private double ofSums(double size) {
    return 4 * Math.pow((lengths.length + roundings) * ULP, 2) * size;
  }

  private Product product(double[] a, Sums sums, double drift) {
    DoubleDouble sum = new DoubleDouble();
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        sum.addProduct(a[i], sums.high[i]);
        sum.add(a[i] * sums.low[i]);
      }
    }
    double size = size(a);
    double square = sum.value();
    return new Product(sums, drift, square, (drift + ofSums(size)) * size + ULP * Math.abs(square));
  }

  /** Multiplies a linear kernel, by way of {@code w = X'a}, after which nothing cancels. */
  Product linear(double[] a) {
    double[] w = combine(rows, a);
    Sums sums = new Sums(a.length);
    KernelRows.Row row = rows.newRow();
    Arrays.setAll(sums.high, i -> row.read(i).dot(w));
    double square = Vectors.dot(w, w);
    double size = size(a);
    double drift = roundings * ULP * Math.sqrt(square) + ofSums(size);
    return new Product(sums, drift, square, ofSums(size) * size + (w.length + 4.0) * ULP * square);
  }

  /** Returns the sum of the rows, each times its factor, in compensated arithmetic. */
  static double[] combine(KernelRows rows, double[] factors) {
    DoubleDouble[] sums = new DoubleDouble[rows.width()];
    KernelRows.Row row = rows.newRow();
    for (int i : Vectors.where(factors.length, k -> factors[k] != 0)) {
      row.read(i);
      for (int k = 0; k < row.count; k++) {
        int j = row.nonzero[k];
        sums[j] = sums[j] == null ? new DoubleDouble() : sums[j];
        sums[j].addProduct(factors[i], row.values[j]);
      }
    }
    return Arrays.stream(sums).mapToDouble(sum -> sum == null ? 0 : sum.value()).toArray();
  }

  /**
   * Returns whether {@link #precisely} applies, and would remove an error that is not negligible.
   */
  boolean needsPrecision(double[] a, double negligible) {
    boolean possible = given != null || (kernel.degree() > 0 && !kernel.isLinear());
    return possible && roundings * ULP * Math.pow(size(a), 2) > negligible;
  }

  /** Multiplies in twice a double's precision, unless it is stopped first. */
  Optional<Product> precisely(double[] a, BooleanSupplier stopped) {
    int[] support = Vectors.where(a.length, i -> a[i] != 0);
    KernelRows.Row target = rows.newRow();
    KernelRows.Row source = rows.newRow();
    Sums sums = new Sums(a.length);
    for (int i = 0; i < a.length; i++) {
      if (stopped.getAsBoolean()) {
        return Optional.empty();
      }
      target.read(i);
      DoubleDouble sum = new DoubleDouble();
      for (int k : support) {
        if (given != null) {
          sum.addProduct(a[k], given.get(k, i));
        } else {
          sum.addProduct(a[k], polynomial(source.read(k), target));
        }
      }
      sums.high[i] = sum.value();
      sum.add(-sums.high[i]);
      sums.low[i] = sum.value();
    }
    return Optional.of(product(a, sums, ofSums(size(a))));
  }

  private DoubleDouble polynomial(KernelRows.Row x, KernelRows.Row z) {
    DoubleDouble base = new DoubleDouble();
    base.add(1);
    for (int k = 0; k < x.count; k++) {
      base.addProduct(x.values[x.nonzero[k]], z.values[x.nonzero[k]]);
    }
    return base.power(kernel.degree());
  }
}
