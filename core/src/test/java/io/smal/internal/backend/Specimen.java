package io.smal.internal.backend;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded matrix in one form of storage, beside its entries as a plain table. */
public record Specimen(Storage storage, Matrix matrix, double[][] entries) {
  /** The forms in which a matrix reaches a backend. A view's rows are shuffled and may repeat. */
  public enum Storage {
    DOUBLE,
    FLOAT,
    SPARSE,
    DOUBLE_VIEW,
    FLOAT_VIEW,
    SPARSE_VIEW;

    boolean isSparse() {
      return this == SPARSE || this == SPARSE_VIEW;
    }
  }

  /** Draws standard normal entries around a mean. Sparse storage keeps about a quarter of them. */
  public static Specimen of(Storage storage, int rows, int columns, double mean) {
    Random random = new Random(31L * rows + columns);
    boolean single = storage == Storage.FLOAT || storage == Storage.FLOAT_VIEW;
    double[][] table = new double[Math.max(rows, 1)][columns];
    for (int i = 0; i < table.length; i++) {
      for (int j = 0; j < columns; j++) {
        double entry = mean + random.nextGaussian();
        boolean absent = storage.isSparse() && (i % 7 == 5 || random.nextInt(4) != 0);
        table[i][j] = absent ? 0 : single ? (float) entry : entry;
      }
    }
    Matrix whole =
        storage.isSparse() ? sparse(table) : single ? floats(table) : Matrix.of(copy(table));
    if (rows > 0 && !storage.name().endsWith("VIEW")) {
      return new Specimen(storage, whole, table);
    }
    int[] picked = random.ints(rows, 0, table.length).toArray();
    double[][] entries = IntStream.of(picked).mapToObj(i -> table[i]).toArray(double[][]::new);
    return new Specimen(storage, whole.selectRows(picked), entries);
  }

  static double[][] copy(double[][] table) {
    double[][] copy = new double[table.length][];
    for (int i = 0; i < table.length; i++) {
      copy[i] = table[i].clone();
    }
    return copy;
  }

  private static Matrix floats(double[][] table) {
    float[][] rows = new float[table.length][table[0].length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        rows[i][j] = (float) table[i][j];
      }
    }
    return Matrix.of(rows);
  }

  /** The arrays have unused entries at both ends, which a backend must not take for data. */
  private static Matrix sparse(double[][] table) {
    int columns = table[0].length;
    int[] starts = new int[table.length + 1];
    int[] indices = new int[table.length * columns + 3];
    double[] values = TestVectors.dirty(indices.length);
    int count = 2;
    starts[0] = count;
    for (int i = 0; i < table.length; i++) {
      for (int j = 0; j < columns; j++) {
        if (table[i][j] != 0) {
          indices[count] = j;
          values[count++] = table[i][j];
        }
      }
      starts[i + 1] = count;
    }
    return SparseMatrix.of(columns, starts, indices, values);
  }

  public int rows() {
    return entries.length;
  }

  public int columns() {
    return matrix.columns();
  }

  @Override
  public String toString() {
    return storage + " " + rows() + " x " + columns();
  }
}
