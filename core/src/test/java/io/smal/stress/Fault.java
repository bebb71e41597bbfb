package io.smal.stress;

/** A false claim, and the evidence against it. */
record Fault(Kind kind, String evidence) {
  enum Kind {
    /** The status is optimal, infeasible or unbounded, and the truth is another. */
    WRONG_STATUS,
    BOUND_ABOVE_OPTIMUM,
    /** An optimal point exceeds the optimum by more than the tolerance. */
    NOT_OPTIMAL,
    /** As {@link #NOT_OPTIMAL}, once a huge row's constant is kept out of the divisor. */
    DILUTED_GAP,
    VIOLATION,
    WRONG_OBJECTIVE,
    WRONG_GAP,
    NO_BOUND,
    EXCEPTION
  }

  @Override
  public String toString() {
    return kind + ": " + evidence;
  }
}
