package io.smal.internal.python;

import io.smal.data.Response;
import io.smal.matrix.SparseMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;

/** Turns SciPy's and NumPy's forms into smal's, with no copy in between. */
public final class Conversions {
  private Conversions() {}

  /**
   * Copies a matrix from compressed sparse column form, by a counting sort on its rows.
   *
   * @param single whether the values are floats
   */
  public static SparseMatrix fromColumns(
      int rows, int[] columnStarts, ByteBuffer rowIndices, ByteBuffer entries, boolean single) {
    IntBuffer rowOf = rowIndices.order(ByteOrder.nativeOrder()).asIntBuffer();
    DoubleBuffer wide = entries.order(ByteOrder.nativeOrder()).asDoubleBuffer();
    FloatBuffer narrow = entries.asFloatBuffer();
    int columns = columnStarts.length - 1;
    int stored = columnStarts[columns];
    int[] starts = new int[rows + 1];
    for (int k = 0; k < stored; k++) {
      starts[rowOf.get(k) + 1]++;
    }
    for (int i = 0; i < rows; i++) {
      starts[i + 1] += starts[i];
    }
    int[] next = starts.clone();
    int[] indices = new int[stored];
    double[] values = new double[stored];
    for (int j = 0; j < columns; j++) {
      for (int k = columnStarts[j]; k < columnStarts[j + 1]; k++) {
        int place = next[rowOf.get(k)]++;
        indices[place] = j;
        values[place] = single ? narrow.get(k) : wide.get(k);
      }
    }
    return SparseMatrix.of(columns, starts, indices, values);
  }

  /** Returns the response in which row i has the label {@code names[codes[i]]}. */
  public static Response labels(String[] names, int[] codes) {
    Response distinct = Response.of(names);
    return distinct.isNumeric()
        ? distinct.selectRows(codes)
        : Response.of(Arrays.stream(codes).mapToObj(code -> names[code]).toArray(String[]::new));
  }
}
