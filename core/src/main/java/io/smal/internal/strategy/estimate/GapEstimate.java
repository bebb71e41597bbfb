package io.smal.internal.strategy.estimate;

import io.smal.internal.strategy.control.Settings;

/**
 * A point, and what the duals at it show.
 *
 * @param bound an estimate of a lower bound on the optimum
 * @param gap the relative gap, in which free variables count by their sizes
 * @param residual the part of the gap that an exact minimisation of the Lagrangian would remove
 */
public record GapEstimate(PrimalValues primal, double bound, double gap, double residual) {
  /** Returns the least tolerance that the point seems to meet. */
  public double error() {
    return Math.max(gap, 1 / Settings.VIOLATION_SHARE * primal.violation());
  }
}
