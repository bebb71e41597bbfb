package io.smal.model;

import java.util.Arrays;

/**
 * The model {@code w_m = theta_m sum_i a_i phi_m(x_i)} at its best intercept.
 *
 * @param scores of the training rows, without the intercept
 * @param regularizer {@code 1/2 sum_m |w_m|^2 / theta_m}
 * @param objective the regularizer plus the hinge sum
 * @param bound a lower bound on the objective of every model
 */
record KernelPrimal(
    double[] a,
    double[] theta,
    double[] scores,
    double regularizer,
    double intercept,
    double objective,
    double bound) {

  static KernelPrimal of(
      HingeSum hinge,
      double[] a,
      double[] theta,
      double[] scores,
      double regularizer,
      double bound) {
    double intercept = hinge.bestIntercept(scores);
    double objective = regularizer + hinge.value(scores, intercept);
    return new KernelPrimal(a, theta, scores, regularizer, intercept, objective, bound);
  }

  double gap() {
    return Math.max(0, objective - bound) / objective;
  }

  /** Returns the better of two models, with the better of their bounds. */
  KernelPrimal orBetter(KernelPrimal other) {
    return other.objective <= objective ? other.orBound(bound) : orBound(other.bound);
  }

  /** Returns this model with the better of its bound and another. */
  KernelPrimal orBound(double other) {
    return new KernelPrimal(
        a, theta, scores, regularizer, intercept, objective, Math.max(bound, other));
  }

  /**
   * Returns the best of this model times {@code 1 + 2^-k}. A margin that falls short of 1 by e
   * costs C e, which ruins the gap at a large C, where stretching it away costs only 2e of the
   * objective.
   */
  KernelPrimal stretched(HingeSum hinge) {
    KernelPrimal best = this;
    for (double excess = 0.5; excess > 1e-13; excess /= 2) {
      double factor = 1 + excess;
      best =
          best.orBetter(
              of(
                  hinge,
                  times(a, factor),
                  theta,
                  times(scores, factor),
                  factor * factor * regularizer,
                  bound));
    }
    return best;
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }
}
