package io.smal.internal.strategy.adaptive;

import io.smal.internal.lagrangian.Ending;

/** The progress of the rounds on working sets, and the gap that the next one should reach. */
final class Rounds {
  /** After so many rounds with no progress and no new variable, the whole problem is solved. */
  private static final int MOST_IDLE = 6;

  /** A round makes progress if it leaves this share of the least error so far. */
  private static final double PROGRESS = 0.7;

  /** A part aims a little below the tolerance, since the whole problem's gap is no smaller. */
  private static final double TOLERANCE_SHARE = 0.8;

  /** If the finest target was not enough and no variable entered, it falls by this factor. */
  private static final double REFINEMENT = 0.1;

  /** The share of the gap to leave while variables wait to enter, and will undo finer work. */
  private static final double GAP_SHARE_WHILE_GROWING = 0.02;

  /** The share to leave once all that qualified have entered, and the set may be the last. */
  private static final double GAP_SHARE_WHEN_SETTLED = 1e-4;

  private int count;
  private int idle;
  private double leastError = Double.POSITIVE_INFINITY;
  private double finestTarget;
  private boolean progress;
  private boolean lastWasFinest = true;
  private boolean lastWasSolved = true;

  Rounds(double tolerance) {
    finestTarget = TOLERANCE_SHARE * tolerance;
  }

  /** Returns how many parts have been solved for. */
  int count() {
    return count;
  }

  /** Notes the whole problem's error at the start of a round. */
  void noteError(double error) {
    progress = error < PROGRESS * leastError;
    leastError = Math.min(leastError, error);
  }

  /** Returns whether variables may leave the set. Without progress, that could cycle. */
  boolean mayPrune() {
    return progress && lastWasSolved;
  }

  /** Notes whether any variable entered the set. */
  void noteGrowth(boolean grew) {
    if (!grew && !progress) {
      idle += lastWasSolved ? 1 : MOST_IDLE;
    }
    if (!grew && lastWasFinest) {
      finestTarget *= REFINEMENT;
    }
  }

  /** Notes how a part ended, and the gap that it aimed for. */
  void notePart(Ending ending, double target) {
    count++;
    lastWasSolved = ending == Ending.OPTIMAL;
    lastWasFinest = target <= finestTarget;
  }

  boolean lastWasSolved() {
    return lastWasSolved;
  }

  boolean haveStalled() {
    return idle >= MOST_IDLE;
  }

  /** Returns the target that should end the solve. */
  double finestTarget() {
    return finestTarget;
  }

  /** Returns the target for a set that may still change, given the whole problem's gap. */
  double coarseTarget(double gap, boolean growing) {
    double share = growing ? GAP_SHARE_WHILE_GROWING : GAP_SHARE_WHEN_SETTLED;
    return Math.max(finestTarget, share * Math.min(1, gap));
  }
}
