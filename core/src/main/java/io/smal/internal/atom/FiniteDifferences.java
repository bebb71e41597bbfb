package io.smal.internal.atom;

import java.util.Arrays;

/** The curvature of a user's function, which comes with a gradient alone. */
final class FiniteDifferences {
  private FiniteDifferences() {}

  static void requireFinite(double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("a user's function returned " + value);
      }
    }
  }

  /** Differences the gradient, and hands over the pivoted Cholesky factor of the result. */
  static void curvature(
      Atom atom, Smoother smoother, double[] z, double[] u, Atom.Curvature curvature) {
    int size = z.length;
    double[][] hessian = new double[size][size];
    double[] moved = z.clone();
    for (int i = 0; i < size; i++) {
      moved[i] += Math.max(1e-5 * smoother.eta(i), 1e-11 * Math.abs(z[i]));
      atom.gradient(smoother, moved, hessian[i], 0, size);
      for (int j = 0; j < size; j++) {
        hessian[i][j] = (hessian[i][j] - u[j]) / (moved[i] - z[i]);
      }
      moved[i] = z[i];
    }
    double[] noise = new double[size];
    Arrays.setAll(noise, i -> 1e-5 * Math.abs(hessian[i][i]));
    while (true) {
      int pivot = -1;
      for (int i = 0; i < size; i++) {
        if (hessian[i][i] > noise[i] && (pivot < 0 || hessian[i][i] > hessian[pivot][pivot])) {
          pivot = i;
        }
      }
      if (pivot < 0) {
        return;
      }
      eliminate(hessian, pivot, curvature);
    }
  }

  private static void eliminate(double[][] hessian, int pivot, Atom.Curvature curvature) {
    double height = hessian[pivot][pivot];
    double[] column = new double[hessian.length];
    for (int i = 0; i < column.length; i++) {
      // An entry beyond Cauchy-Schwarz is a kink that one difference crossed and another did not.
      double limit = Math.sqrt(height * Math.max(0, hessian[i][i]));
      column[i] = Math.max(-limit, Math.min(limit, (hessian[i][pivot] + hessian[pivot][i]) / 2));
    }
    curvature.addOuter(1 / height, column, 0, column.length);
    for (int i = 0; i < column.length; i++) {
      for (int j = 0; column[i] != 0 && j < column.length; j++) {
        hessian[i][j] -= column[i] * column[j] / height;
      }
    }
    hessian[pivot][pivot] = 0;
  }
}
