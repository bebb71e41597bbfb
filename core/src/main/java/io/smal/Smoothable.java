package io.smal;

/**
 * A user's convex function, finite everywhere, with a smoothing in the sense of Beck and Teboulle.
 * Its methods must not change z, and are called from one thread at a time.
 */
public interface Smoothable {
  /** Returns h(z). */
  double value(double[] z);

  /**
   * Returns h_eta(z) and writes its gradient. The smoothing must be convex, never above h, within a
   * constant times eta of it, and have a gradient that is Lipschitz in proportion to 1 / eta. A
   * smooth function may return itself.
   *
   * @param eta positive, in the units of z
   * @param gradient zero on entry
   */
  double smoothed(double[] z, double eta, double[] gradient);

  /** Returns whether h is never negative, which lets a norm beside it give a lower bound. */
  default boolean nonnegative() {
    return false;
  }
}
