package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.fma;
import static io.smal.internal.simd.ShardedProducts.share;

import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/**
 * Products of a sparse matrix and a block. {@link #WIDTH} vectors are interleaved, so that one
 * scattered load serves them all. Each sum is taken in the matrix's own order by one task, so the
 * division of the work may follow the threads without changing a bit.
 */
final class SparseBlockProducts {
  /** The doubles in a cache line. */
  private static final int WIDTH = 8;

  /** How many entries are sampled to divide the columns. */
  private static final int SAMPLE = 1 << 10;

  private final SparseMatrix matrix;
  private final Pool pool;

  SparseBlockProducts(SparseMatrix matrix, Pool pool) {
    this.matrix = matrix;
    this.pool = pool;
  }

  /** A group of vectors, from the first given, on one of several parts of the matrix. */
  private interface Piece {
    void compute(int first, int part);
  }

  void multiply(double[][] x, double[][] z) {
    int[] support = Support.of(x, matrix.columns());
    // The columns outside the support share slot 0, which holds zeros.
    int[] slots = new int[matrix.columns()];
    for (int a = 0; a < support.length; a++) {
      slots[support[a]] = a + 1;
    }
    int parts = parts(x.length);
    forEachPiece(
        x.length,
        parts,
        (first, part) -> {
          int count = Math.min(WIDTH, x.length - first);
          double[] block = new double[Math.multiplyExact(support.length + 1, WIDTH)];
          for (int a = 0; a < support.length; a++) {
            interleave(x, first, count, support[a], block, (a + 1) * WIDTH);
          }
          double[] sums = new double[WIDTH];
          int end = share(matrix.rows(), part + 1, parts);
          for (int i = share(matrix.rows(), part, parts); i < end; i++) {
            dotRow(i, slots, block, sums);
            separate(sums, 0, z, first, count, i);
          }
        });
  }

  void multiplyTransposed(double[][] u, double[][] g) {
    int[] bounds = columnBounds(parts(u.length));
    forEachPiece(
        u.length,
        bounds.length - 1,
        (first, part) -> {
          int count = Math.min(WIDTH, u.length - first);
          int left = bounds[part];
          int right = bounds[part + 1];
          double[] sums = new double[Math.multiplyExact(right - left, WIDTH)];
          double[] factors = new double[WIDTH];
          for (int i = 0; i < matrix.rows(); i++) {
            interleave(u, first, count, i, factors, 0);
            addEntries(position(i, left), position(i, right), factors, left, sums);
          }
          for (int j = left; j < right; j++) {
            separate(sums, (j - left) * WIDTH, g, first, count, j);
          }
        });
  }

  /** Returns into how many parts to cut the matrix, so that the threads get equal work. */
  private int parts(int vectors) {
    int threads = threads(vectors);
    int groups = (vectors + WIDTH - 1) / WIDTH;
    return groups % threads == 0 || groups > 4 * threads ? 1 : threads;
  }

  private int threads(int vectors) {
    long worthwhile = matrix.entries() * vectors / ShardedProducts.TASK_ENTRIES;
    return (int) Math.max(1, Math.min(pool.available(), worthwhile));
  }

  private void forEachPiece(int vectors, int parts, Piece piece) {
    int pieces = parts * ((vectors + WIDTH - 1) / WIDTH);
    int tasks = threads(vectors) == 1 ? 1 : Math.min(pieces, Pool.MOST_TASKS);
    pool.run(
        tasks,
        task -> {
          for (int p = task; p < pieces; p += tasks) {
            piece.compute(p / parts * WIDTH, p % parts);
          }
        });
  }

  /** Returns the bounds of ranges of columns that hold about equally many entries. */
  private int[] columnBounds(int parts) {
    int[] sample = new int[parts == 1 ? 0 : SAMPLE];
    for (int s = 0; s < sample.length; s++) {
      int row = share(matrix.rows(), s, SAMPLE);
      int length = matrix.end(row) - matrix.start(row);
      sample[s] = length == 0 ? 0 : matrix.indices()[matrix.start(row) + s % length];
    }
    Arrays.sort(sample);
    int[] bounds = new int[parts + 1];
    for (int part = 1; part < parts; part++) {
      bounds[part] = sample[share(SAMPLE, part, parts)];
    }
    bounds[parts] = matrix.columns();
    return bounds;
  }

  /** Returns where a row's entries from a column on start. */
  private int position(int row, int column) {
    if (column == 0 || column == matrix.columns()) {
      return column == 0 ? matrix.start(row) : matrix.end(row);
    }
    int found = Arrays.binarySearch(matrix.indices(), matrix.start(row), matrix.end(row), column);
    return found < 0 ? -found - 1 : found;
  }

  private static void interleave(
      double[][] vectors, int first, int count, int index, double[] into, int at) {
    for (int k = 0; k < count; k++) {
      into[at + k] = vectors[first + k][index];
    }
  }

  private static void separate(
      double[] from, int at, double[][] vectors, int first, int count, int index) {
    for (int k = 0; k < count; k++) {
      vectors[first + k][index] = from[at + k];
    }
  }

  private void dotRow(int row, int[] slots, double[] block, double[] sums) {
    int[] indices = matrix.indices();
    double[] values = matrix.values();
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double sum4 = 0;
    double sum5 = 0;
    double sum6 = 0;
    double sum7 = 0;
    for (int e = matrix.start(row), end = matrix.end(row); e < end; e++) {
      int at = slots[indices[e]] * WIDTH;
      double value = values[e];
      sum0 = fma(value, block[at], sum0);
      sum1 = fma(value, block[at + 1], sum1);
      sum2 = fma(value, block[at + 2], sum2);
      sum3 = fma(value, block[at + 3], sum3);
      sum4 = fma(value, block[at + 4], sum4);
      sum5 = fma(value, block[at + 5], sum5);
      sum6 = fma(value, block[at + 6], sum6);
      sum7 = fma(value, block[at + 7], sum7);
    }
    sums[0] = sum0;
    sums[1] = sum1;
    sums[2] = sum2;
    sums[3] = sum3;
    sums[4] = sum4;
    sums[5] = sum5;
    sums[6] = sum6;
    sums[7] = sum7;
  }

  private void addEntries(int from, int to, double[] factors, int left, double[] sums) {
    int[] indices = matrix.indices();
    double[] values = matrix.values();
    double u0 = factors[0];
    double u1 = factors[1];
    double u2 = factors[2];
    double u3 = factors[3];
    double u4 = factors[4];
    double u5 = factors[5];
    double u6 = factors[6];
    double u7 = factors[7];
    for (int e = from; e < to; e++) {
      int at = (indices[e] - left) * WIDTH;
      double value = values[e];
      sums[at] = fma(value, u0, sums[at]);
      sums[at + 1] = fma(value, u1, sums[at + 1]);
      sums[at + 2] = fma(value, u2, sums[at + 2]);
      sums[at + 3] = fma(value, u3, sums[at + 3]);
      sums[at + 4] = fma(value, u4, sums[at + 4]);
      sums[at + 5] = fma(value, u5, sums[at + 5]);
      sums[at + 6] = fma(value, u6, sums[at + 6]);
      sums[at + 7] = fma(value, u7, sums[at + 7]);
    }
  }
}
