package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;

/**
 * Finds where the caps of the largest rows add up to one. A search keeps only the rows that its
 * bracket leaves in doubt, so it costs a few passes however many steps it takes.
 */
final class Tail {
  /** A sum of one is known to a few units in its last place. */
  private static final double SUM_ROUNDING = 1e-15;

  private final double[] rows;
  private final double[] caps;
  private final boolean absolute;

  /** The rows in doubt, and their values. */
  private final int[] open;

  private final double[] values;
  private int count;
  private double low;
  private double high;

  /** The caps of the rows that are known to count in full. */
  private CompensatedSum full = new CompensatedSum();

  /** With {@code absolute}, the rows count by size. */
  Tail(double[] rows, double[] caps, boolean absolute) {
    this.rows = rows;
    this.caps = caps;
    this.absolute = absolute;
    open = new int[rows.length];
    values = new double[rows.length];
  }

  /** Puts every row in doubt, and brackets each less so many times its cap. */
  private void start(double origin, double capsBelow) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < rows.length; i++) {
      double value = (absolute ? Math.abs(rows[i]) : rows[i]) - origin;
      open[i] = i;
      values[i] = value;
      if (value - capsBelow * caps[i] < least) {
        least = value - capsBelow * caps[i];
      }
      if (value > most || Double.isNaN(value)) {
        most = value;
      }
    }
    count = rows.length;
    full = new CompensatedSum();
    low = least;
    high = most;
  }

  /** Solves {@code sum clip(row - origin - t, 0, cap) = 1} for t: Newton steps inside a bracket. */
  double threshold(double origin) {
    start(origin, 2);
    double t = low < 0 && 0 < high ? 0 : (low + high) / 2;
    while (low < t && t < high) {
      // A plain sum of many rows would never come within rounding of one.
      CompensatedSum sum = new CompensatedSum();
      sum.add(full);
      int inside = 0;
      for (int k = 0; k < count; k++) {
        double share = values[k] - t;
        if (share > 0) {
          double cap = caps[open[k]];
          sum.add(share < cap ? share : cap);
          inside += share < cap ? 1 : 0;
        }
      }
      double surplus = sum.value() - 1;
      double next = t + surplus / inside;
      if (Math.abs(surplus) <= SUM_ROUNDING || next == t) {
        break;
      }
      if (surplus > 0) {
        low = t;
        dropUpTo(t);
      } else {
        high = t;
        dropAbove(t, 1);
      }
      t = low < next && next < high ? next : (low + high) / 2;
    }
    return t;
  }

  /** Returns the least row above which the caps sum to less than one. */
  double boundary() {
    start(0, 0);
    while (low < high) {
      double middle = Math.min(Math.nextDown(high), low / 2 + high / 2);
      double above = full.value();
      for (int k = 0; k < count; k++) {
        if (values[k] > middle) {
          above += caps[open[k]];
        }
      }
      if (above >= 1) {
        dropUpTo(middle);
      } else {
        dropAbove(middle, 0);
      }
      bracketOpenRows();
    }
    return high;
  }

  private void bracketOpenRows() {
    double least = high;
    double most = low;
    for (int k = 0; k < count; k++) {
      if (values[k] < least) {
        least = values[k];
      }
      if (values[k] > most) {
        most = values[k];
      }
    }
    low = least;
    high = most;
  }

  private void dropUpTo(double level) {
    int kept = 0;
    for (int k = 0; k < count; k++) {
      double value = values[k];
      values[kept] = value;
      open[kept] = open[k];
      kept += value > level ? 1 : 0;
    }
    count = kept;
  }

  /** Drops the rows that exceed a level by over so many times their cap. */
  private void dropAbove(double level, double capsAbove) {
    int kept = 0;
    for (int k = 0; k < count; k++) {
      double cap = caps[open[k]];
      if (values[k] - level > capsAbove * cap) {
        full.add(cap);
      } else {
        values[kept] = values[k];
        open[kept++] = open[k];
      }
    }
    count = kept;
  }
}
