package io.smal.internal.model.validation;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The products of a dense matrix with many sparse vectors. Each block of rows is read once, and
 * turned into columns that stay in the cache and are added in vectorised loops.
 */
public final class BlockScores {
  /** A block holds about so many entries. */
  private static final int BLOCK_ENTRIES = 1 << 16;

  private static final int FEWEST_ROWS = 64;

  private BlockScores() {}

  /** Returns the product with each vector, given by its columns and its values there. */
  public static double[][] of(Matrix matrix, int[][] supports, double[][] values) {
    BitSet used = new BitSet();
    Arrays.stream(supports).flatMapToInt(Arrays::stream).forEach(used::set);
    int[] columns = used.stream().toArray();
    int height = Math.max(FEWEST_ROWS, BLOCK_ENTRIES / Math.max(1, columns.length));
    double[] sum = new double[Math.min(height, matrix.rows())];
    double[][] block = new double[used.length()][];
    for (int j : columns) {
      block[j] = new double[sum.length];
    }
    double[][] products = new double[supports.length][matrix.rows()];
    for (int first = 0; first < matrix.rows(); first += height) {
      int count = Math.min(height, matrix.rows() - first);
      for (int i = 0; i < count; i++) {
        gather(matrix, first + i, columns, block, i);
      }
      for (int v = 0; v < supports.length; v++) {
        combine(block, supports[v], values[v], sum);
        System.arraycopy(sum, 0, products[v], first, count);
      }
    }
    return products;
  }

  private static void gather(Matrix matrix, int row, int[] columns, double[][] block, int at) {
    for (int j : columns) {
      block[j][at] = matrix.get(row, j);
    }
  }

  private static void combine(double[][] block, int[] support, double[] values, double[] sum) {
    Arrays.fill(sum, 0);
    int k = 0;
    for (; k + 1 < support.length; k += 2) {
      addTwo(values[k], block[support[k]], values[k + 1], block[support[k + 1]], sum);
    }
    if (k < support.length) {
      addTwo(values[k], block[support[k]], 0, block[support[k]], sum);
    }
  }

  private static void addTwo(double ofA, double[] a, double ofB, double[] b, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += ofA * a[i] + ofB * b[i];
    }
  }
}
