package io.smal.internal.model.kernel;

import io.smal.Solution;
import io.smal.Status;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The dual of multiple kernel learning, and the way back to a certified primal model.
 *
 * <p>With {@code a_i = y_i alpha_i}, it maximises {@code <y, a> - |t|_q}, where {@code t_m = a'K_m
 * a / 2} and q is dual to p, subject to {@code sum a = 0} and {@code 0 <= alpha_i <= cost_i}.
 */
record KernelDual(Grams grams, HingeSum hinge, KernelWeights weights) {
  /** Rounding is negligible below this share of the gap that is allowed. */
  private static final double ROUNDING_SHARE = 0.05;

  /** Coefficients in the box, and their product with each kernel. */
  record Point(double[] a, List<Gram.Product> products) {
    /** Returns t. */
    double[] levels() {
      return products.stream().mapToDouble(product -> Math.max(0, product.square() / 2)).toArray();
    }

    double imbalance() {
      DoubleDouble sum = new DoubleDouble();
      Arrays.stream(a).forEach(sum::add);
      return sum.value();
    }
  }

  /** How a solve ended, with its best model, and what it asked of the general solver. */
  record Result(KernelPrimal primal, Status status, List<Solution> solves) {}

  int rows() {
    return hinge.targets().length;
  }

  double lower(int row) {
    return hinge.targets()[row] > 0 ? 0 : -hinge.costs()[row];
  }

  double upper(int row) {
    return hinge.targets()[row] > 0 ? hinge.costs()[row] : 0;
  }

  boolean isFree(double[] a, int row) {
    return a[row] != 0 && Math.abs(a[row]) < hinge.costs()[row];
  }

  Point origin() {
    return new Point(new double[rows()], grams.zero());
  }

  /** Returns the best model with w = 0, which needs no kernel values. */
  KernelPrimal constant() {
    double[] equal = weights.normalize(new double[grams.each().size()]);
    return new KernelRay(this, origin(), equal).estimated();
  }

  /**
   * Forms the products anew on all rows, unless it is stopped first.
   *
   * @param tolerance the gap beside which rounding may be negligible. At zero none is.
   */
  Optional<Point> recomputed(double[] a, double tolerance, BooleanSupplier stopped) {
    double negligible = ROUNDING_SHARE * tolerance * Vectors.dot(hinge.targets(), a);
    return grams
        .times(a, negligible, i -> isFree(a, i), stopped)
        .map(products -> new Point(a, products));
  }
}
