package io.smal.internal.lagrangian;

/** How a solve ended. */
public enum Ending {
  OPTIMAL,
  INFEASIBLE,
  UNBOUNDED,
  LIMIT_REACHED,
  STALLED,
  INTERRUPTED
}
