package io.smal.internal.python;

import io.smal.matrix.SparseMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;

/** Fills a sparse matrix from blocks of entries in any order, by a counting sort on their rows. */
public final class SparseCopy {
  private final int columns;
  private final int[] starts;
  private final int[] next;
  private final int[] indices;
  private final double[] values;
  private boolean increasing = true;

  /** Allocates the matrix, given the number of entries in each row. It overwrites those. */
  public SparseCopy(int columns, int[] counts) {
    this.columns = columns;
    starts = new int[counts.length + 1];
    next = counts;
    for (int i = 0; i < counts.length; i++) {
      starts[i + 1] = starts[i] + counts[i];
      next[i] = starts[i];
    }
    indices = new int[starts[counts.length]];
    values = new double[indices.length];
  }

  /** Adds a block's entries, whose rows are ints, to the count of each row. */
  public static void count(ByteBuffer rowIndices, int[] counts) {
    IntBuffer rowOf = rowIndices.order(ByteOrder.nativeOrder()).asIntBuffer();
    for (int k = 0; k < rowOf.limit(); k++) {
      counts[rowOf.get(k)]++;
    }
  }

  /** Copies entries, whose rows and columns are ints and whose values are doubles. */
  public void put(ByteBuffer rowIndices, ByteBuffer columnIndices, ByteBuffer entries) {
    IntBuffer rowOf = rowIndices.order(ByteOrder.nativeOrder()).asIntBuffer();
    IntBuffer columnOf = columnIndices.order(ByteOrder.nativeOrder()).asIntBuffer();
    DoubleBuffer valueOf = entries.order(ByteOrder.nativeOrder()).asDoubleBuffer();
    for (int k = 0; k < valueOf.limit(); k++) {
      int row = rowOf.get(k);
      int place = next[row]++;
      indices[place] = columnOf.get(k);
      values[place] = valueOf.get(k);
      increasing &= place == starts[row] || indices[place - 1] < indices[place];
    }
  }

  /**
   * Returns the matrix, in which entries of one cell add up. It refuses one that is not finite.
   *
   * @param logical whether the entries are Booleans, whose sum is at most 1
   */
  public SparseMatrix matrix(boolean logical) {
    if (!increasing) {
      sortAndSum(logical ? 1 : Double.POSITIVE_INFINITY);
    }
    return SparseMatrix.of(columns, starts, indices, values);
  }

  /** Scatters each row into a dense one, and gathers it again in order. */
  private void sortAndSum(double most) {
    double[] sums = new double[columns];
    int kept = 0;
    for (int i = 0, from = 0; i + 1 < starts.length; i++) {
      int to = starts[i + 1];
      for (int k = from; k < to; k++) {
        sums[indices[k]] += values[k];
      }
      Arrays.sort(indices, from, to);
      for (int k = from; k < to; k++) {
        int j = indices[k];
        if (kept == starts[i] || indices[kept - 1] != j) {
          indices[kept] = j;
          values[kept++] = Math.min(sums[j], most);
          sums[j] = 0;
        }
      }
      starts[i + 1] = kept;
      from = to;
    }
  }
}
