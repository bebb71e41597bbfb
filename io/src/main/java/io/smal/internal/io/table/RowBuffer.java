package io.smal.internal.io.table;

import io.smal.matrix.Matrix;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.UnaryOperator;

/**
 * Holds the rows of a table until their number is known. A matrix has an array for each row, which
 * costs more than a few cells do, so narrow rows wait side by side in blocks.
 */
final class RowBuffer {
  /** An array's header, the reference to it, and a response. */
  private static final int ROW_OVERHEAD = 28;

  /** Up to this width, a row of doubles in a block is no larger than its own array of floats. */
  private static final int NARROW = 4;

  private static final int ROWS_IN_BLOCK = 1024;

  private final int width;
  private final boolean single;
  private final int rowsInBlock;
  private final Deque<double[]> doubles = new ArrayDeque<>();
  private final Deque<float[]> floats = new ArrayDeque<>();
  private int size;

  /** The matrix is of floats if {@code single}. */
  RowBuffer(int width, boolean single) {
    this.width = width;
    this.single = single;
    rowsInBlock = width <= NARROW ? ROWS_IN_BLOCK : 1;
  }

  /** Adds a row, which it may keep. */
  void add(double[] row) {
    int place = size++ % rowsInBlock;
    if (rowsInBlock > 1) {
      if (place == 0) {
        doubles.add(new double[rowsInBlock * width]);
      }
      System.arraycopy(row, 0, doubles.getLast(), place * width, width);
    } else if (single) {
      floats.add(toFloats(row));
    } else {
      doubles.add(row);
    }
  }

  /** Returns the memory that the rows so far take in a matrix of some width. */
  double bytes(int columns) {
    return size * ((single ? 4.0 : 8.0) * columns + ROW_OVERHEAD);
  }

  /** Moves the rows into a matrix as they are. */
  Matrix drain() {
    boolean ready = single && rowsInBlock == 1;
    return ready ? Matrix.of(floats.toArray(new float[0][])) : drain(UnaryOperator.identity());
  }

  /** Moves the changed rows into a matrix, freeing each as it goes so that no copy is held. */
  Matrix drain(UnaryOperator<double[]> change) {
    double[][] doubleRows = new double[single ? 0 : size][];
    float[][] floatRows = new float[single ? size : 0][];
    for (int i = 0; i < size; i++) {
      double[] row = change.apply(take(i % rowsInBlock));
      if (single) {
        floatRows[i] = toFloats(row);
      } else {
        doubleRows[i] = row;
      }
    }
    return single ? Matrix.of(floatRows) : Matrix.of(doubleRows);
  }

  private double[] take(int place) {
    if (rowsInBlock > 1) {
      double[] block = place + 1 == rowsInBlock ? doubles.remove() : doubles.element();
      return Arrays.copyOfRange(block, place * width, (place + 1) * width);
    }
    return single ? toDoubles(floats.remove()) : doubles.remove();
  }

  private static float[] toFloats(double[] row) {
    float[] rounded = new float[row.length];
    for (int j = 0; j < row.length; j++) {
      rounded[j] = (float) row[j];
    }
    return rounded;
  }

  private static double[] toDoubles(float[] row) {
    double[] widened = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      widened[j] = row[j];
    }
    return widened;
  }
}
