package io.smal.internal.certificate;

import java.util.function.DoublePredicate;

/**
 * How much work a bound may take. It decides whether there is one, and never whether it is true.
 */
final class Effort {
  /**
   * The Gram matrix and its factor take 16 bytes times the square of this, in twice the precision.
   */
  private static final int MOST_DIRECTIONS = 5000;

  /** Rough nanoseconds for a product of two entries: on a backend, and in twice the precision. */
  private static final double PLAIN_PRODUCT = 0.05;

  private static final double COMPENSATED_PRODUCT = 5;

  /** Rough nanoseconds for considering one row as a pivot. */
  private static final double PIVOT_ROW = 500;

  private final double entries;
  private final int variables;
  private final DoublePredicate mayBegin;
  private double left;

  /** Allows about so many nanoseconds, by a count that is the same on any machine. */
  Effort(double nanoseconds, double entries, int variables, DoublePredicate mayBegin) {
    this.left = nanoseconds;
    this.entries = entries;
    this.variables = variables;
    this.mayBegin = mayBegin;
  }

  /** Takes the work of a Gram matrix, its factor and a few corrections, if so much is left. */
  boolean affordsFactor(Directions directions, boolean doubled) {
    double order = directions.count();
    double read = entries * directions.support().length / variables;
    double products = order * (read / 2 + order * order / 6);
    return order <= MOST_DIRECTIONS
        && (directions.support().length == 1
            || affords(
                products * (doubled ? COMPENSATED_PRODUCT : PLAIN_PRODUCT)
                    + 5 * read * COMPENSATED_PRODUCT));
  }

  /** Takes the work of eliminating some variables by some rows, if that can leave few enough. */
  boolean affordsElimination(int free, long rows) {
    return free - rows <= MOST_DIRECTIONS && (rows == 0 || affords(PIVOT_ROW * (double) rows));
  }

  /** Takes the work of moving every row along some candidates, if so much is left. */
  boolean affordsTest(Directions candidates) {
    return affords(entries / variables * candidates.values().length * COMPENSATED_PRODUCT);
  }

  /** Takes the work of a compensated pass over the problem, if so much is left. */
  boolean affordsCompensatedPass() {
    return affords(entries * COMPENSATED_PRODUCT);
  }

  private boolean affords(double work) {
    boolean affords = work <= left && mayBegin.test(work);
    left -= affords ? work : 0;
    return affords;
  }
}
