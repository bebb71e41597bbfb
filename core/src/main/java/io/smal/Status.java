package io.smal;

/** How a solve ended. */
public enum Status {
  /**
   * The relative gap is at most the tolerance, and the relative violation at most a hundredth of
   * it. Where no lower bound exists, scaled KKT residuals stand in for the gap.
   */
  OPTIMAL,
  /** Multipliers prove that no point meets the constraints. */
  INFEASIBLE,
  /** The objective falls without end along a feasible ray. */
  UNBOUNDED,
  /**
   * The limit on time, steps or epochs was reached, or a paper's schedule stopped by its own rule.
   */
  LIMIT_REACHED,
  /** Progress ended short of the tolerance, usually at the limits of double precision. */
  STALLED,
  /** The solve was cancelled, or its thread interrupted. */
  INTERRUPTED
}
