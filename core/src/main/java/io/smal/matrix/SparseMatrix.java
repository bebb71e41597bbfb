package io.smal.matrix;

import java.util.Arrays;
import java.util.Objects;

/**
 * A matrix in compressed sparse row form. Row i holds the entries from {@code start(i)} up to
 * {@code end(i)} of {@link #indices()} and {@link #values()}, in increasing order of column.
 */
public final class SparseMatrix implements Matrix {
  private final int columns;
  private final int[] starts;
  private final int[] ends;
  private final int[] indices;
  private final double[] values;
  private final long entries;

  private SparseMatrix(int columns, int[] starts, int[] ends, int[] indices, double[] values) {
    this.columns = columns;
    this.starts = starts;
    this.ends = ends;
    this.indices = indices;
    this.values = values;
    long count = 0;
    for (int i = 0; i < ends.length; i++) {
      count += ends[i] - starts[i];
    }
    this.entries = count;
  }

  /**
   * Wraps the three arrays of the compressed sparse row form.
   *
   * @param starts where each row starts, and then where the last one ends
   * @throws IllegalArgumentException if a row's indices do not increase within the columns, or a
   *     value is not finite
   */
  public static SparseMatrix of(int columns, int[] starts, int[] indices, double[] values) {
    if (columns < 0 || starts.length == 0) {
      throw new IllegalArgumentException("a sparse matrix needs a width and rows + 1 starts");
    }
    int stored = Math.min(indices.length, values.length);
    for (int i = 0; i + 1 < starts.length; i++) {
      if (starts[i] < 0 || starts[i] > starts[i + 1] || starts[i + 1] > stored) {
        throw new IllegalArgumentException("row " + i + " lies outside the stored entries");
      }
      for (int k = starts[i], previous = -1; k < starts[i + 1]; previous = indices[k++]) {
        if (indices[k] <= previous || indices[k] >= columns) {
          throw new IllegalArgumentException(
              "row " + i + " has column " + indices[k] + " out of order or range");
        }
        if (!Double.isFinite(values[k])) {
          throw new IllegalArgumentException(
              "row " + i + ", column " + indices[k] + " is " + values[k]);
        }
      }
    }
    return compressed(columns, starts, indices, values);
  }

  private static SparseMatrix compressed(
      int columns, int[] starts, int[] indices, double[] values) {
    int[] ends = Arrays.copyOfRange(starts, 1, starts.length);
    return new SparseMatrix(columns, starts, ends, indices, values);
  }

  /** Returns the position of a row's first entry. */
  public int start(int row) {
    return starts[row];
  }

  /** Returns the position after a row's last entry. */
  public int end(int row) {
    return ends[row];
  }

  /** Returns the storage of the entries' columns. */
  public int[] indices() {
    return indices;
  }

  /** Returns the storage of the entries' values. */
  public double[] values() {
    return values;
  }

  @Override
  public int rows() {
    return ends.length;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long entries() {
    return entries;
  }

  @Override
  public double get(int row, int column) {
    int k =
        Arrays.binarySearch(indices, starts[row], ends[row], Objects.checkIndex(column, columns));
    return k < 0 ? 0 : values[k];
  }

  @Override
  public double dotRow(int row, double[] x) {
    double sum = 0;
    for (int k = starts[row], end = ends[row]; k < end; k++) {
      sum += values[k] * x[indices[k]];
    }
    return sum;
  }

  @Override
  public void addRow(int row, double factor, double[] target) {
    for (int k = starts[row], end = ends[row]; k < end; k++) {
      target[indices[k]] += factor * values[k];
    }
  }

  @Override
  public SparseMatrix selectRows(int... rows) {
    int[] pickedStarts = new int[rows.length];
    int[] pickedEnds = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      pickedStarts[i] = starts[rows[i]];
      pickedEnds[i] = ends[rows[i]];
    }
    return new SparseMatrix(columns, pickedStarts, pickedEnds, indices, values);
  }

  @Override
  public SparseMatrix selectColumns(int... columns) {
    // A bit for each column stays in the cache where a table of positions would not.
    long[] wanted = new long[this.columns / Long.SIZE + 1];
    int[] position = new int[this.columns];
    for (int k = 0; k < columns.length; k++) {
      if (columns[k] <= (k == 0 ? -1 : columns[k - 1]) || columns[k] >= this.columns) {
        throw new IllegalArgumentException("column " + columns[k] + " is out of order or range");
      }
      wanted[columns[k] >> 6] |= 1L << columns[k];
      position[columns[k]] = k;
    }
    int[] pickedStarts = new int[rows() + 1];
    int[] picked = new int[16];
    int count = 0;
    for (int i = 0; i < rows(); i++) {
      for (int k = starts[i], end = ends[i]; k < end; k++) {
        if ((wanted[indices[k] >> 6] & (1L << indices[k])) != 0) {
          picked = count < picked.length ? picked : Arrays.copyOf(picked, count + count / 2);
          picked[count++] = k;
        }
      }
      pickedStarts[i + 1] = count;
    }
    int[] pickedIndices = new int[count];
    double[] pickedValues = new double[count];
    for (int k = 0; k < count; k++) {
      pickedIndices[k] = position[indices[picked[k]]];
      pickedValues[k] = values[picked[k]];
    }
    return compressed(columns.length, pickedStarts, pickedIndices, pickedValues);
  }
}
