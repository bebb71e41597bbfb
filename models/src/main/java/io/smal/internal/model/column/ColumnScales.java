package io.smal.internal.model.column;

import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/** The range and the scale of each column, from one pass over some rows. */
final class ColumnScales {
  private final int rows;
  private final double[] least;
  private final double[] greatest;
  private final double[] nonzeros;

  // The moments of the stored cells, about the first.
  private final int[] stored;
  private final double[] origin;
  private final double[] sums;
  private final double[] squares;

  ColumnScales(Matrix matrix, int[] rows) {
    int width = matrix.columns();
    this.rows = rows.length;
    least = Vectors.filled(width, Double.POSITIVE_INFINITY);
    greatest = Vectors.filled(width, Double.NEGATIVE_INFINITY);
    nonzeros = new double[width];
    stored = new int[width];
    origin = new double[width];
    sums = new double[width];
    squares = new double[width];
    if (matrix instanceof SparseMatrix) {
      readSparse(matrix, rows);
    } else if (rows.length > 0) {
      readDense(matrix, rows);
    }
  }

  private void readSparse(Matrix matrix, int[] rows) {
    Cells.Visitor visitor = this::addNonzero;
    for (int i : rows) {
      Cells.ofRow(matrix, i, visitor);
    }
    for (int j = 0; j < stored.length; j++) {
      nonzeros[j] = stored[j];
      if (stored[j] < rows.length) {
        least[j] = Math.min(least[j], 0);
        greatest[j] = Math.max(greatest[j], 0);
      }
    }
  }

  private void addNonzero(int j, double value) {
    if (stored[j]++ == 0) {
      origin[j] = value;
    }
    double distance = value - origin[j];
    sums[j] += distance;
    squares[j] += distance * distance;
    least[j] = Math.min(least[j], value);
    greatest[j] = Math.max(greatest[j], value);
  }

  /** Each loop is short and has no branch, so that the compiler turns it into vector code. */
  private void readDense(Matrix matrix, int[] rows) {
    matrix.addRow(rows[0], 1, origin);
    Arrays.fill(stored, rows.length);
    double[] buffer = new double[origin.length];
    for (int i : rows) {
      double[] row = Cells.denseRow(matrix, i, buffer);
      addMoments(row, origin, sums, squares);
      addRange(row, least, greatest);
      addNonzeros(row, nonzeros);
    }
  }

  private static void addMoments(double[] row, double[] origin, double[] sums, double[] squares) {
    for (int j = 0; j < row.length; j++) {
      double distance = row[j] - origin[j];
      sums[j] += distance;
      squares[j] += distance * distance;
    }
  }

  private static void addRange(double[] row, double[] least, double[] greatest) {
    for (int j = 0; j < row.length; j++) {
      double value = row[j];
      least[j] = Math.min(least[j], value);
      greatest[j] = Math.max(greatest[j], value);
    }
  }

  /** The product is at least 1 for every normal number. */
  private static void addNonzeros(double[] row, double[] nonzeros) {
    for (int j = 0; j < row.length; j++) {
      nonzeros[j] += Math.min(1, Math.abs(row[j]) * Double.MAX_VALUE);
    }
  }

  double least(int j) {
    return least[j];
  }

  double greatest(int j) {
    return greatest[j];
  }

  boolean hasZero(int j) {
    return nonzeros[j] < rows;
  }

  /** Returns whether a column holds zeros and ones, and nothing else. */
  boolean isIndicator(int j) {
    return least[j] == 0 && greatest[j] == 1 && stored[j] * origin[j] + sums[j] == nonzeros[j];
  }

  /**
   * Returns the standard deviation, or for a column that is mostly zero the root mean square of its
   * other cells: a rare indicator is in no smaller unit than a common one.
   */
  double scale(int j) {
    if (least[j] == greatest[j]) {
      return 0;
    }
    double shift = sums[j] / stored[j];
    double variance = Math.max(0, squares[j] / stored[j] - shift * shift);
    double mean = origin[j] + shift;
    double share = (double) stored[j] / rows;
    return Math.sqrt(
        2 * nonzeros[j] < rows
            ? (variance + mean * mean) * stored[j] / nonzeros[j]
            : share * (variance + (1 - share) * mean * mean));
  }
}
