package io.smal.internal.simd;

import io.smal.internal.backend.Products.RowMap;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/** A range of rows and its share of the gradient, passed over by one thread in plain loops. */
class Shard {
  /** Spare entries after an array that a thread writes, to keep others off its cache lines. */
  static final int GUARD = 16;

  private static final int BLOCK_ENTRIES = 1 << 12;
  private static final int MOST_CACHED_COLUMNS = 1 << 19;

  final int from;
  final int to;
  final double[] gradient;
  private final Matrix matrix;

  Shard(Matrix matrix, int from, int to) {
    this.matrix = matrix;
    this.from = from;
    this.to = to;
    this.gradient = new double[matrix.columns() + GUARD];
  }

  void multiply(double[] x, double[] z) {
    dotRows(x, z, from, to);
  }

  void multiplyTransposed(double[] u) {
    Arrays.fill(gradient, 0);
    addRows(u, from, to);
  }

  void sweep(double[] x, double[] z, RowMap map, double[] u) {
    Arrays.fill(gradient, 0);
    int block = block();
    for (int first = from; first < to; first += block) {
      int end = Math.min(first + block, to);
      dotRows(x, z, first, end);
      map.apply(first, end);
      addRows(u, first, end);
    }
  }

  /**
   * Rows go by in blocks that stay in the cache, unless x and the gradient would compete for it.
   */
  private int block() {
    return matrix.columns() > MOST_CACHED_COLUMNS
        ? to - from
        : (int) Math.min(1 + (long) BLOCK_ENTRIES * matrix.rows() / matrix.entries(), 1024);
  }

  private void dotRows(double[] x, double[] z, int first, int end) {
    for (int i = first; i < end; i++) {
      z[i] = matrix.dotRow(i, x);
    }
  }

  private void addRows(double[] u, int first, int end) {
    for (int i = first; i < end; i++) {
      if (u[i] != 0) {
        matrix.addRow(i, u[i], gradient);
      }
    }
  }
}
