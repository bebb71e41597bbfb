package io.smal.internal.atom;

import java.util.Arrays;
import java.util.function.BiConsumer;

/** The curvature of a user's function, which comes with a gradient alone. */
public final class FiniteDifferences {
  /** The gradient changes over a distance of eta, so a step this short rarely crosses a kink. */
  private static final double STEP_IN_ETAS = 1e-5;

  /** A step keeps five digits when it is added to z. */
  private static final double LEAST_RELATIVE_STEP = 1e-11;

  /** The relative error of a difference, below which a pivot is dropped. */
  private static final double PIVOT_NOISE = 1e-5;

  private FiniteDifferences() {}

  static void requireFinite(double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("a user's function returned " + value);
      }
    }
  }

  /** Writes the Hessian times a direction, which is not changed. */
  public static void hessianTimes(
      Atom atom, Smoother smoother, double[] z, double[] u, double[] direction, double[] product) {
    double step = Double.POSITIVE_INFINITY;
    for (int i = 0; i < z.length; i++) {
      double room = Math.max(STEP_IN_ETAS * smoother.eta(i), LEAST_RELATIVE_STEP * Math.abs(z[i]));
      step = Math.min(step, room / Math.abs(direction[i]));
    }
    double length = Double.isFinite(step) ? step : 1;
    double[] moved = new double[z.length];
    Arrays.setAll(moved, i -> z[i] + length * direction[i]);
    atom.gradient(smoother, moved, product, 0, z.length);
    Arrays.setAll(product, i -> (product[i] - u[i]) / length);
  }

  /** Differences the gradient in each row. */
  static void curvature(
      Atom atom, Smoother smoother, double[] z, double[] u, Atom.Curvature curvature) {
    int size = z.length;
    double[][] hessian = new double[size][size];
    double[] unit = new double[size];
    for (int i = 0; i < size; i++) {
      unit[i] = 1;
      hessianTimes(atom, smoother, z, u, unit, hessian[i]);
      unit[i] = 0;
    }
    factor(hessian, (height, column) -> curvature.addOuter(height, column, 0, size));
  }

  /**
   * Hands over a differenced Hessian as terms {@code height column column'}, by pivoted Cholesky,
   * which leaves out its noise and so keeps it positive semidefinite. The argument is overwritten.
   */
  public static void factor(double[][] hessian, BiConsumer<Double, double[]> terms) {
    int size = hessian.length;
    double[] noise = new double[size];
    Arrays.setAll(noise, i -> PIVOT_NOISE * Math.abs(hessian[i][i]));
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
      eliminate(hessian, pivot, terms);
    }
  }

  private static void eliminate(double[][] hessian, int pivot, BiConsumer<Double, double[]> terms) {
    double height = hessian[pivot][pivot];
    double[] column = new double[hessian.length];
    for (int i = 0; i < column.length; i++) {
      // An entry beyond Cauchy-Schwarz is a kink that one difference crossed and another did not.
      double limit = Math.sqrt(height * Math.max(0, hessian[i][i]));
      column[i] = Math.max(-limit, Math.min(limit, (hessian[i][pivot] + hessian[pivot][i]) / 2));
    }
    terms.accept(1 / height, column);
    for (int i = 0; i < column.length; i++) {
      for (int j = 0; column[i] != 0 && j < column.length; j++) {
        hessian[i][j] -= column[i] * column[j] / height;
      }
    }
    hessian[pivot][pivot] = 0;
  }
}
