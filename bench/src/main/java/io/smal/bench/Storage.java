package io.smal.bench;

import io.smal.data.DataSet;
import io.smal.matrix.Matrix;

/** The ways to store a matrix, each with its own kernels, and data to time them on. */
public enum Storage {
  FLOAT64,
  FLOAT32,
  SPARSE;

  DataSet generate(double scale) {
    DataSet data = (this == SPARSE ? Workload.SPARSE : Workload.KERNEL).generate(scale).data();
    return this == FLOAT32 ? DataSet.of(rounded(data.features()), data.response().numbers()) : data;
  }

  /** Returns the size of one entry, with its index if it has one. */
  int entryBytes() {
    return switch (this) {
      case FLOAT64 -> Double.BYTES;
      case FLOAT32 -> Float.BYTES;
      case SPARSE -> Double.BYTES + Integer.BYTES;
    };
  }

  private static Matrix rounded(Matrix matrix) {
    float[][] rows = new float[matrix.rows()][matrix.columns()];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        rows[i][j] = (float) matrix.get(i, j);
      }
    }
    return Matrix.of(rows);
  }
}
