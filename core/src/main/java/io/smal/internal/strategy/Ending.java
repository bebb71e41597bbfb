package io.smal.internal.strategy;

/** How a solve ended. */
public enum Ending {
  OPTIMAL,
  INFEASIBLE,
  UNBOUNDED,
  LIMIT_REACHED,
  STALLED,
  INTERRUPTED
}
