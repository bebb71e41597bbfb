package io.smal.internal.evaluate;

import io.smal.internal.problem.LocalTerm;

/**
 * The rows of a loss that may be at a kink at the optimum. The others rest on the linear piece
 * where they were first seen, and each piece's rows are replaced by their mean. By convexity that
 * can only lower the loss, and it changes nothing while no resting row has crossed the kink.
 */
public interface ActiveRows {
  /** Where one row has crossed, about so many are near enough to follow it. */
  int PER_CROSSING = 8;

  /**
   * Admits the resting rows that are furthest across their kink at x, and then the nearest to it.
   * After the first call, none is admitted unless some have crossed.
   *
   * @param count the most to admit
   * @return how many had crossed
   */
  long admit(double[] x, int count);

  /** Returns the active rows, and then the means of the resting ones. */
  LocalTerm term();

  /** Returns the current u in the rows of {@link #term}. */
  double[] duals();

  /** Sets the centres of all the rows, from the duals of {@link #term}. */
  void resume(double[] u);
}
