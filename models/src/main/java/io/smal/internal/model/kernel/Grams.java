package io.smal.internal.model.kernel;

import io.smal.Functions;
import io.smal.Monitor;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/** All the kernels on the training rows. Each operation gives nothing if it is stopped first. */
final class Grams {
  private final List<Gram> grams = new ArrayList<>();
  private final KernelColumns columns;

  Grams(
      List<KernelFunction> kernels,
      DataSet data,
      Optional<FeatureScaling> standardization,
      Matrix[] precomputed,
      long cacheBytes,
      Monitor monitor) {
    KernelFunction.checkGiven(kernels, precomputed, data.rows(), data.rows());
    // This refuses a matrix that is not symmetric, or has a negative minor of order 2.
    List.of(precomputed).forEach(Functions::quadratic);
    Iterator<Matrix> matrices = List.of(precomputed).iterator();
    List<KernelTile.Operands> operands = new ArrayList<>();
    for (KernelFunction kernel : kernels) {
      KernelRows rows =
          new KernelRows(data.features(), j -> j, data.schema(), kernel, standardization);
      Matrix given = kernel.isPrecomputed() ? matrices.next() : null;
      grams.add(new Gram(kernel, rows, given));
      operands.add(new KernelTile.Operands(kernel, rows, rows, given));
    }
    columns = new KernelColumns(operands, cacheBytes, monitor);
  }

  List<Gram> each() {
    return grams;
  }

  double passes() {
    return columns.passes();
  }

  /** Returns each kernel's matrix on a set of rows. */
  Optional<double[][][]> block(int[] set, BooleanSupplier stopped) {
    return columns.block(set, stopped);
  }

  /**
   * Returns the products with a, from those with an earlier point.
   *
   * @param wanted whether a row's coefficient is likely to change again
   */
  Optional<List<Gram.Product>> moved(
      List<Gram.Product> products,
      double[] before,
      double[] a,
      IntPredicate wanted,
      BooleanSupplier stopped) {
    double[] change = new double[a.length];
    Arrays.setAll(change, i -> a[i] - before[i]);
    return columns
        .times(change, wanted, stopped)
        .map(
            sums -> {
              List<Gram.Product> moved = new ArrayList<>();
              for (int m = 0; m < grams.size(); m++) {
                Gram gram = grams.get(m);
                moved.add(
                    gram.kernel().isLinear()
                        ? gram.linear(a)
                        : gram.moved(products.get(m), change, sums.get(m), a));
              }
              return moved;
            });
  }

  /** Returns the products with a = 0. */
  List<Gram.Product> zero() {
    return grams.stream().map(Gram::zero).toList();
  }

  /** Multiplies anew, in twice the precision where rounding would not be negligible in a'Ka. */
  Optional<List<Gram.Product>> times(
      double[] a, double negligible, IntPredicate wanted, BooleanSupplier stopped) {
    List<Gram.Product> products = new ArrayList<>();
    for (Gram.Product plain :
        moved(zero(), new double[a.length], a, wanted, stopped).orElse(List.of())) {
      Gram gram = grams.get(products.size());
      Optional<Gram.Product> product =
          gram.needsPrecision(a, negligible) ? gram.precisely(a, stopped) : Optional.of(plain);
      if (product.isEmpty()) {
        break;
      }
      products.add(product.get());
    }
    return products.size() == grams.size() ? Optional.of(products) : Optional.empty();
  }
}
