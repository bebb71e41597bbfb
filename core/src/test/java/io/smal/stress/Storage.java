package io.smal.stress;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/** How features are handed to smal. */
enum Storage {
  DENSE,
  SPARSE,
  FLOAT;

  /** Draws among those that keep every entry as it is. */
  static Storage exact(Draw draw) {
    return draw.chance(0.2) ? SPARSE : DENSE;
  }

  static Storage any(Draw draw) {
    return draw.chance(0.15) ? FLOAT : exact(draw);
  }

  Matrix of(double[][] x) {
    return switch (this) {
      case DENSE -> Matrix.of(x);
      case SPARSE -> sparse(x);
      case FLOAT -> Matrix.of(Arrays.stream(x).map(Storage::rounded).toArray(float[][]::new));
    };
  }

  private static float[] rounded(double[] row) {
    float[] rounded = new float[row.length];
    for (int j = 0; j < row.length; j++) {
      rounded[j] = (float) row[j];
    }
    return rounded;
  }

  private static Matrix sparse(double[][] x) {
    List<Row> rows = Arrays.stream(x).map(row -> Row.of(row, 0)).toList();
    int[] starts = new int[x.length + 1];
    for (int i = 0; i < x.length; i++) {
      starts[i + 1] = starts[i] + rows.get(i).indices().length;
    }
    return SparseMatrix.of(
        x[0].length,
        starts,
        rows.stream().flatMapToInt(row -> Arrays.stream(row.indices())).toArray(),
        rows.stream().flatMapToDouble(row -> Arrays.stream(row.values())).toArray());
  }
}
