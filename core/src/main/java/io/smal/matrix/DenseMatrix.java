package io.smal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A matrix with one array of doubles or floats for each row. It can therefore hold more than 2^31
 * entries, and a subset of its rows costs no copy.
 */
public final class DenseMatrix implements Matrix {
  private static final double[][] NO_DOUBLES = {};
  private static final float[][] NO_FLOATS = {};

  private final double[][] doubles;
  private final float[][] floats;
  private final int columns;

  private DenseMatrix(double[][] doubles, float[][] floats, int columns) {
    this.doubles = doubles;
    this.floats = floats;
    this.columns = columns;
  }

  static DenseMatrix checked(double[][] rows) {
    return new DenseMatrix(rows, NO_FLOATS, rows.length == 0 ? 0 : rows[0].length).validate();
  }

  static DenseMatrix checked(float[][] rows) {
    return new DenseMatrix(NO_DOUBLES, rows, rows.length == 0 ? 0 : rows[0].length).validate();
  }

  private DenseMatrix validate() {
    if (rows() == 0) {
      throw new IllegalArgumentException("a matrix needs at least one row");
    }
    for (int i = 0; i < rows(); i++) {
      int length = isSinglePrecision() ? floats[i].length : doubles[i].length;
      if (length != columns) {
        throw new IllegalArgumentException(
            "row " + i + " has " + length + " entries, but row 0 has " + columns);
      }
      int j = isSinglePrecision() ? finiteUntil(floats[i]) : finiteUntil(doubles[i]);
      if (j < columns) {
        throw new IllegalArgumentException("row " + i + ", column " + j + " is " + get(i, j));
      }
    }
    return this;
  }

  private static int finiteUntil(double[] row) {
    int j = 0;
    while (j < row.length && Double.isFinite(row[j])) {
      j++;
    }
    return j;
  }

  private static int finiteUntil(float[] row) {
    int j = 0;
    while (j < row.length && Float.isFinite(row[j])) {
      j++;
    }
    return j;
  }

  /**
   * Returns a view of the parts' rows, top to bottom, which shares their storage.
   *
   * @throws IllegalArgumentException if there is no part, or they differ in width or precision
   */
  public static DenseMatrix stack(DenseMatrix... parts) {
    if (parts.length == 0) {
      throw new IllegalArgumentException("there is no matrix to stack");
    }
    List<double[]> doubles = new ArrayList<>();
    List<float[]> floats = new ArrayList<>();
    for (DenseMatrix part : parts) {
      doubles.addAll(Arrays.asList(part.doubles));
      floats.addAll(Arrays.asList(part.floats));
      if (part.columns != parts[0].columns || !(doubles.isEmpty() || floats.isEmpty())) {
        throw new IllegalArgumentException("stacked matrices need one width and one precision");
      }
    }
    return new DenseMatrix(
        doubles.toArray(NO_DOUBLES), floats.toArray(NO_FLOATS), parts[0].columns);
  }

  /** Returns whether the rows are stored as floats. */
  public boolean isSinglePrecision() {
    return floats.length > 0;
  }

  /** Returns the storage of one row of a double-precision matrix. */
  public double[] doubleRow(int row) {
    return doubles[row];
  }

  /** Returns the storage of one row of a single-precision matrix. */
  public float[] floatRow(int row) {
    return floats[row];
  }

  @Override
  public int rows() {
    return doubles.length + floats.length;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long entries() {
    return (long) rows() * columns;
  }

  @Override
  public double get(int row, int column) {
    return isSinglePrecision() ? floats[row][column] : doubles[row][column];
  }

  @Override
  public double dotRow(int row, double[] x) {
    // Four partial sums, so that each addition need not wait for the one before.
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int j = 0;
    if (!isSinglePrecision()) {
      for (double[] values = doubles[row]; j + 3 < columns; j += 4) {
        first += values[j] * x[j];
        second += values[j + 1] * x[j + 1];
        third += values[j + 2] * x[j + 2];
        fourth += values[j + 3] * x[j + 3];
      }
    }
    for (; j < columns; j++) {
      first += get(row, j) * x[j];
    }
    return (first + second) + (third + fourth);
  }

  @Override
  public void addRow(int row, double factor, double[] target) {
    if (isSinglePrecision()) {
      float[] values = floats[row];
      for (int j = 0; j < columns; j++) {
        target[j] += factor * values[j];
      }
    } else {
      double[] values = doubles[row];
      for (int j = 0; j < columns; j++) {
        target[j] += factor * values[j];
      }
    }
  }

  @Override
  public DenseMatrix selectRows(int... rows) {
    return isSinglePrecision()
        ? new DenseMatrix(NO_DOUBLES, pick(floats, rows), columns)
        : new DenseMatrix(pick(doubles, rows), NO_FLOATS, columns);
  }

  private static <T> T[] pick(T[] all, int[] rows) {
    T[] picked = Arrays.copyOf(all, rows.length);
    for (int i = 0; i < rows.length; i++) {
      picked[i] = all[rows[i]];
    }
    return picked;
  }

  private static double[] pick(double[] row, int[] columns) {
    double[] picked = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      picked[k] = row[columns[k]];
    }
    return picked;
  }

  private static float[] pick(float[] row, int[] columns) {
    float[] picked = new float[columns.length];
    for (int k = 0; k < columns.length; k++) {
      picked[k] = row[columns[k]];
    }
    return picked;
  }

  @Override
  public DenseMatrix selectColumns(int... columns) {
    double[][] pickedDoubles = new double[doubles.length][];
    float[][] pickedFloats = new float[floats.length][];
    for (int i = 0; i < doubles.length; i++) {
      pickedDoubles[i] = pick(doubles[i], columns);
    }
    for (int i = 0; i < floats.length; i++) {
      pickedFloats[i] = pick(floats[i], columns);
    }
    return new DenseMatrix(pickedDoubles, pickedFloats, columns.length);
  }
}
