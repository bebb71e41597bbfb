package io.smal.internal.strategy.estimate;

/**
 * A point, and what the duals at it show.
 *
 * @param bound an estimate of a lower bound on the optimum
 * @param gap the relative gap, in which free variables count by their sizes
 * @param residual the part of the gap that an exact minimisation of the Lagrangian would remove
 */
public record GapEstimate(PrimalValues primal, double bound, double gap, double residual) {
  /** A violation must be a hundredth of the tolerance. */
  private static final double VIOLATION_WEIGHT = 100;

  /** Returns the least tolerance that the point seems to meet. */
  public double error() {
    return Math.max(gap, VIOLATION_WEIGHT * primal.violation());
  }
}
