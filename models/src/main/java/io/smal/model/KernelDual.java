package io.smal.model;

import io.smal.Status;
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

  /** How a solve ended, with its best model. */
  record Result(KernelPrimal primal, Status status, Work work) {}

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
    return primal(origin(), weights.normalize(new double[grams.each().size()]));
  }

  /** Forms the products anew on all rows, unless it is stopped first. */
  Optional<Point> recomputed(double[] a, double tolerance, BooleanSupplier stopped) {
    double negligible = ROUNDING_SHARE * tolerance * Vectors.dot(hinge.targets(), a);
    return grams
        .times(a, negligible, i -> isFree(a, i), stopped)
        .map(products -> new Point(a, products));
  }

  /**
   * Returns the model of a point under weights that are not all zero, with the point's bound. The
   * weights are scaled to norm 1 and the coefficients against them, which changes no score.
   */
  KernelPrimal primal(Point point, double[] theta) {
    double[] scores = new double[rows()];
    double regularizer = 0;
    for (int m = 0; m < theta.length; m++) {
      Gram.Product product = point.products.get(m);
      requireSemidefinite(m, point.a, product.square() / 2);
      regularizer += theta[m] * Math.max(0, product.square()) / 2;
      for (int i = 0; i < scores.length; i++) {
        scores[i] += theta[m] * product.value(i);
      }
    }
    double norm = weights.norm(theta);
    return KernelPrimal.of(
        hinge,
        Arrays.stream(point.a).map(value -> norm * value).toArray(),
        weights.normalize(theta),
        scores,
        norm * regularizer,
        KernelBound.of(point.a, grams.each(), point.products, weights));
  }

  /** Returns how far the rounding of a point's products can have moved its model's objective. */
  double uncertainty(Point point, double[] theta) {
    double sum = 0;
    for (int m = 0; m < theta.length; m++) {
      Gram.Product product = point.products.get(m);
      double ofHinge = product.drift() * grams.each().get(m).size(hinge.costs());
      sum += theta[m] * (product.error() / 2 + ofHinge);
    }
    return sum;
  }

  private void requireSemidefinite(int kernel, double[] a, double level) {
    double size = level < 0 ? grams.each().get(kernel).size(a) : 0;
    Require.that(
        level >= -1e-7 * size * size, "kernel " + (kernel + 1) + " is not positive semidefinite");
  }
}
