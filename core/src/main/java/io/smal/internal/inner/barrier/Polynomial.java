package io.smal.internal.inner.barrier;

import io.smal.internal.backend.Products;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A term {@code constant + <slope, x> + weight x'Qx / 2}, which has no rows and may have no Q. */
final class Polynomial extends Expansion {
  private final double constant;
  private final double[] slope;

  private final @Nullable Matrix curvature;
  private final @Nullable Products products;
  private final double weight;

  Polynomial(int function, double constant, int[] support, double[] slope) {
    this(function, constant, support, slope, 0, null, null);
  }

  Polynomial(
      int function,
      double constant,
      int[] support,
      double[] slope,
      double weight,
      @Nullable Matrix curvature,
      @Nullable Products products) {
    super(function, support);
    this.constant = constant;

    this.slope = slope;
    this.weight = weight;
    this.curvature = curvature;
    this.products = products;
    System.arraycopy(slope, 0, gradient, 0, slope.length);
  }

  @Override
  long entries() {
    return curvature == null ? 0 : curvature.entries();
  }

  @Override
  double moveTo(double[] x) {
    if (products != null) {
      products.multiply(x, gradient);
      Arrays.setAll(gradient, k -> weight * gradient[k] + slope[k]);
    }
    double value = constant;
    for (int k = 0; k < support.length; k++) {
      value += (slope[k] + gradient[k]) / 2 * x[support[k]];
    }
    return value;
  }

  @Override
  void addHessianTimes(double[] v, double[] sums) {
    if (products != null) {
      double[] bent = new double[support.length];
      products.multiply(v, bent);
      for (int j = 0; j < bent.length; j++) {
        sums[j] += mu * weight * bent[j];
      }
    }
  }

  @Override
  void forHessian(EntryConsumer consumer) {
    for (int i = 0; curvature != null && i < support.length; i++) {
      if (curvature instanceof SparseMatrix sparse) {
        for (int k = sparse.start(i); k < sparse.end(i) && sparse.indices()[k] <= i; k++) {
          consumer.accept(i, sparse.indices()[k], mu * weight * sparse.values()[k]);
        }
      } else {
        for (int j = 0; j <= i; j++) {
          consumer.accept(i, j, mu * weight * curvature.get(i, j));
        }
      }
    }
  }
}
