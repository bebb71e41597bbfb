package io.smal.internal.linalg;

import java.io.Serializable;

/**
 * {@code B'B}, summed over the rows of B in working precision or in twice that. In twice the
 * precision its Cholesky factor is as accurate as the R of a QR factorisation, and unlike that it
 * adds up over sparse rows, terms and machines.
 */
public final class GramMatrix implements Serializable {
  private static final long serialVersionUID = 1;

  final double[][] high;
  final double[][] low;

  /** For each column, the sum of the squares of the magnitudes that its entries were made from. */
  final double[] magnitudes;

  /** How many terms an entry can have summed. */
  long terms;

  public GramMatrix(int order, boolean doubled) {
    high = Triangles.create(order);
    low = Triangles.create(doubled ? order : 0);
    magnitudes = new double[order];
  }

  public int order() {
    return high.length;
  }

  public boolean isDoubled() {
    return low.length > 0;
  }

  /** Takes in a row of B that is a factor times the first {@code count} values. */
  public void addRow(double factor, int count, int[] columns, double[] values, double[] sizes) {
    terms++;
    for (int a = 0; a < count; a++) {
      double entry = factor * values[a];
      double size = factor * sizes[a];
      magnitudes[columns[a]] += size * size;
      for (int b = 0; b <= a && entry != 0; b++) {
        addProduct(columns[a], columns[b], entry, factor * values[b]);
      }
    }
  }

  /** Takes in rows of B that have entries in one column only. */
  public void addColumn(int column, double[] entries) {
    CompensatedSum squares = new CompensatedSum();
    for (double entry : entries) {
      squares.addProduct(entry, entry);
    }
    // The sum's own error counts as so many more terms.
    terms +=
        entries.length + (long) (squares.error / (Rounding.UNIT * Rounding.UNIT * squares.high));
    magnitudes[column] += squares.high;
    add(column, column, squares.high, squares.low);
  }

  /** Adds {@code a b} to an entry and to its mirror image. */
  public void addProduct(int row, int column, double a, double b) {
    double product = a * b;
    double tail = isDoubled() ? Rounding.ofProduct(a, b, product) : 0;
    add(Math.max(row, column), Math.min(row, column), product, tail);
  }

  private void add(int row, int column, double term, double tail) {
    double sum = high[row][column] + term;
    if (isDoubled()) {
      double rest = low[row][column] + (Rounding.ofSum(high[row][column], term, sum) + tail);
      double whole = sum + rest;
      low[row][column] = rest - (whole - sum);
      sum = whole;
    }
    high[row][column] = sum;
  }

  /** Accounts for entries that came by {@link #addProduct}, each a sum of so many terms. */
  public void account(double[] squaredMagnitudes, long count) {
    terms += count;
    for (int a = 0; a < magnitudes.length; a++) {
      magnitudes[a] += squaredMagnitudes[a];
    }
  }

  /**
   * As {@link #account}, for compensated sums that were then rounded, at most eight times. Those
   * count in working precision in any Gram matrix.
   */
  public void accountRounded(double[] squaredMagnitudes, long count) {
    account(squaredMagnitudes, isDoubled() ? (long) (1 / Rounding.UNIT) : count);
  }

  /** Adds the Gram matrix of other rows. */
  public void add(GramMatrix other) {
    account(other.magnitudes, other.terms + 1);
    for (int a = 0; a < high.length; a++) {
      for (int b = 0; b <= a; b++) {
        add(a, b, other.high[a][b], other.isDoubled() ? other.low[a][b] : 0);
      }
    }
  }
}
