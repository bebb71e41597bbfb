package io.smal.internal.backend;

import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/** Columns of a sparse matrix, each as its rows in increasing order and its values there. */
final class SparseColumns {
  /** A shard of rows keeps a count for each column, so there are few. */
  private static final int SHARDS = 4;

  private SparseColumns() {}

  /** Returns the product of a column with a vector. */
  static double dot(int[] rows, double[] values, double[] v) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < rows.length; k += 2) {
      even += values[k] * v[rows[k]];
      odd += values[k + 1] * v[rows[k + 1]];
    }
    return even + odd + (k < rows.length ? values[k] * v[rows[k]] : 0);
  }

  /** {@code out += scale column}. */
  static void add(double scale, int[] rows, double[] values, double[] out) {
    for (int k = 0; k < rows.length; k++) {
      out[rows[k]] += scale * values[k];
    }
  }

  /** {@code out += scale weights * column}. */
  static void addWeighted(
      double scale, int[] rows, double[] values, double[] weights, double[] out) {
    for (int k = 0; k < rows.length; k++) {
      out[rows[k]] += scale * values[k] * weights[rows[k]];
    }
  }

  /** Returns the weighted sum of a column's squares. */
  static double squares(int[] rows, double[] values, double[] weights) {
    double sum = 0;
    for (int k = 0; k < rows.length; k++) {
      sum += values[k] * values[k] * weights[rows[k]];
    }
    return sum;
  }

  /** Returns, for each shard of the rows, how many entries each column has in earlier shards. */
  static int[][] countBefore(SparseMatrix matrix, Backend backend) {
    int[][] before = new int[SHARDS + 1][matrix.columns()];
    backend.inParallel(SHARDS, shard -> count(matrix, shard, before[shard + 1]));
    for (int shard = 1; shard < SHARDS; shard++) {
      for (int j = 0; j < matrix.columns(); j++) {
        before[shard + 1][j] += before[shard][j];
      }
    }
    return before;
  }

  private static void count(SparseMatrix matrix, int shard, int[] counts) {
    int[] indices = matrix.indices();
    for (int i = firstRow(matrix, shard); i < firstRow(matrix, shard + 1); i++) {
      for (int k = matrix.start(i), end = matrix.end(i); k < end; k++) {
        counts[indices[k]]++;
      }
    }
  }

  private static int firstRow(SparseMatrix matrix, int shard) {
    return (int) ((long) matrix.rows() * shard / SHARDS);
  }

  /** Fills the wanted columns' arrays, which have their right lengths, in one pass. */
  static void copy(SparseMatrix matrix, int[][] before, int[] wanted, Columns into) {
    int[] places = new int[matrix.columns()];
    // A bit for each column stays in the first cache, where the places would not.
    long[] bits = new long[matrix.columns() / Long.SIZE + 1];
    for (int place = 0; place < wanted.length; place++) {
      places[wanted[place]] = place;
      bits[wanted[place] / Long.SIZE] |= 1L << wanted[place];
    }
    into.backend()
        .inParallel(
            SHARDS,
            shard -> {
              int[] filled = new int[wanted.length];
              Arrays.setAll(filled, place -> before[shard][wanted[place]]);
              int[] found = new int[matrix.columns()];
              for (int i = firstRow(matrix, shard); i < firstRow(matrix, shard + 1); i++) {
                copyRow(matrix, i, bits, places, found, filled, into);
              }
            });
  }

  private static void copyRow(
      SparseMatrix matrix,
      int row,
      long[] bits,
      int[] places,
      int[] found,
      int[] filled,
      Columns into) {
    int[] indices = matrix.indices();
    int count = 0;
    // No branch could predict which entries are wanted.
    for (int k = matrix.start(row), end = matrix.end(row); k < end; k++) {
      found[count] = k;
      count += (int) (bits[indices[k] >>> 6] >>> indices[k]) & 1;
    }
    for (int f = 0; f < count; f++) {
      int place = places[indices[found[f]]];
      into.rows()[place][filled[place]] = row;
      into.values()[place][filled[place]++] = matrix.values()[found[f]];
    }
  }
}
