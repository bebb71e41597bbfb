package io.smal.internal.strategy.choice;

import io.smal.internal.strategy.estimate.GapEstimate;

/** The work that AG and semismooth Newton may do before another method takes over. */
public interface Allowance {
  /** One that never runs out. */
  Allowance UNLIMITED = () -> false;

  boolean isSpent();

  /** Counts rough nanoseconds of work. */
  default void charge(double cost) {}

  /** Takes note of an estimate for the whole problem. */
  default void note(GapEstimate estimate) {}
}
