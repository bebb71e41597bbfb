package io.smal.internal.strategy.estimate;

/**
 * A point, and what the duals at it show.
 *
 * @param bound a proven lower bound on the optimum, or negative infinity
 * @param gap the relative gap, in which loose variables count by their sizes
 * @param residual the part of the gap that an exact minimisation of the Lagrangian would remove
 * @param loose the variables that stand in the way of a proof
 */
public record GapEstimate(
    PrimalValues primal, double bound, double gap, double residual, int[] loose) {
  /** Returns the least tolerance that the point seems to meet. */
  public double error() {
    return Math.max(gap, 100 * primal.violation());
  }
}
