package io.smal.internal.certificate;

import io.smal.internal.linalg.Rounding;

/**
 * The multiplier of one function, from its terms' minorants. It must be at least the scale of each
 * term that is never negative, and equal to that of any other, which then fixes it.
 */
final class Multiplier {
  /**
   * The caps of a CVaR are themselves rounded, so a fixed multiplier is matched only so closely.
   */
  private static final double ROUNDING = 64 * Rounding.UNIT;

  private double needed;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest;
  private int fixing;

  /** Takes in a term, whose scale of one stands for the given multiplier. */
  void add(TermDual.Minorant minorant, double unit, boolean nonnegative) {
    needed = Math.max(needed, unit * minorant.gauge());
    if (nonnegative) {
      needed = Math.max(needed, unit * minorant.scale());
    } else {
      least = Math.min(least, unit * (minorant.scale() - minorant.spread()));
      greatest = Math.max(greatest, unit * (minorant.scale() + minorant.spread()));
      fixing++;
    }
  }

  double value() {
    return fixing == 0 ? needed : least;
  }

  /** Returns how much larger than its value it may be. */
  double spread() {
    return fixing == 0 ? 0 : greatest - least;
  }

  /** Returns the share by which the terms need more than it can be, which is zero if they fit. */
  double excess() {
    double most = fixing > 1 ? Math.max(needed, greatest) : needed;
    if (most <= least * (1 + ROUNDING) && Double.isFinite(most)) {
      return 0;
    }
    return least > 0 && Double.isFinite(most) ? most / least - 1 : Double.POSITIVE_INFINITY;
  }
}
