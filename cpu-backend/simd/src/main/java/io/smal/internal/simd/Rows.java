package io.smal.internal.simd;

import io.smal.matrix.DenseMatrix;

/** Copies of parts of dense rows, as doubles. */
final class Rows {
  private Rows() {}

  /** Copies a row's entries in so many of the increasing columns, from the first given. */
  static void gather(
      DenseMatrix matrix, int row, int[] columns, int first, int count, double[] into) {
    if (count > 0 && columns[first + count - 1] - columns[first] == count - 1) {
      copy(matrix, row, columns[first], count, into);
    } else if (matrix.isSinglePrecision()) {
      gather(matrix.floatRow(row), columns, first, count, into);
    } else {
      gather(matrix.doubleRow(row), columns, first, count, into);
    }
  }

  static void gather(double[] row, int[] columns, int first, int count, double[] into) {
    for (int a = 0; a < count; a++) {
      into[a] = row[columns[first + a]];
    }
  }

  private static void gather(float[] row, int[] columns, int first, int count, double[] into) {
    for (int a = 0; a < count; a++) {
      into[a] = row[columns[first + a]];
    }
  }

  /** Copies so many neighbouring entries of a row. */
  static void copy(DenseMatrix matrix, int row, int column, int count, double[] into) {
    if (matrix.isSinglePrecision()) {
      float[] entries = matrix.floatRow(row);
      for (int a = 0; a < count; a++) {
        into[a] = entries[column + a];
      }
    } else {
      System.arraycopy(matrix.doubleRow(row), column, into, 0, count);
    }
  }
}
