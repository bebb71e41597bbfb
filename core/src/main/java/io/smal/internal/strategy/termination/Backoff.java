package io.smal.internal.strategy.termination;

/** Spaces out a costly check that keeps failing: after each failure it waits twice as long. */
final class Backoff {
  private static final int LONGEST_WAIT = 7;

  private int failures;
  private int wait;
  private int left;

  /** Counts an occasion, and returns whether the check is due. */
  boolean isDue() {
    return left-- <= 0;
  }

  void noteFailure() {
    failures++;
    left = wait;
    wait = Math.min(LONGEST_WAIT, 2 * wait + 1);
  }

  int failures() {
    return failures;
  }
}
