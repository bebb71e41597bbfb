package io.smal.internal.atom;

/**
 * The function {@code t log t} on {@code t >= 0}, of which the likelihoods' conjugates are made.
 */
final class Entropy {
  /** The function falls up to 1 / e. */
  private static final double FALLS_UNTIL = 0.36;

  private Entropy() {}

  static double at(double t) {
    return t > 0 ? t * Math.log(t) : 0;
  }

  /** Returns its maximum on an interval, which by convexity lies at an end. */
  static double most(double low, double high) {
    return high < FALLS_UNTIL ? at(low) : Math.max(at(low), at(high));
  }

  /** Returns the most that it changes between two points up to a limit that are a step apart. */
  static double change(double step, double limit) {
    return step > 0 ? step * (2 + Math.abs(Math.log(step)) + Math.log1p(limit + step)) : 0;
  }
}
