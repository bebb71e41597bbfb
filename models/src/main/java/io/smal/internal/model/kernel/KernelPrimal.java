package io.smal.internal.model.kernel;

/**
 * The model {@code w_m = theta_m sum_i a_i phi_m(x_i)} at its best intercept.
 *
 * @param scores of the training rows, without the intercept
 * @param regularizer {@code 1/2 sum_m |w_m|^2 / theta_m}
 * @param objective the regularizer plus the hinge sum
 * @param bound a lower bound on the objective of every model
 */
public record KernelPrimal(
    double[] a,
    double[] theta,
    double[] scores,
    double regularizer,
    double intercept,
    double objective,
    double bound) {

  public double gap() {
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
}
