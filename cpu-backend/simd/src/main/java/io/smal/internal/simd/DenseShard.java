package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;

import io.smal.internal.backend.Products.RowMap;
import io.smal.matrix.DenseMatrix;
import java.util.Arrays;

/**
 * A shard on the vector kernels. Rows go by in blocks that fit the cache. Those whose u is not zero
 * join a queue, and are added to the gradient while the next block is multiplied.
 */
final class DenseShard extends Shard {
  private static final int BLOCK_ENTRIES = 1 << 12;

  private final Kernels kernels;
  private final Kernels.Rows rows;
  private final int columns;
  private final int block;
  private final double[] parts;
  private final int[] picks;
  private final double[] factors;

  DenseShard(DenseMatrix matrix, Kernels kernels, Kernels.Rows rows, int from, int to) {
    super(matrix, from, to);
    this.kernels = kernels;
    this.rows = rows;
    columns = matrix.columns();
    block = GROUP * Math.max(1, Math.min(BLOCK_ENTRIES / GROUP / columns, 32));
    picks = new int[block + 2 * GROUP];
    factors = new double[block + 2 * GROUP];
    parts = new double[block * kernels.lanes() + GUARD];
  }

  @Override
  void multiply(double[] x, double[] z) {
    for (int first = from; first < to; first += block) {
      multiplyBlock(first, Math.min(first + block, to), x, z, 0);
    }
  }

  @Override
  void multiplyTransposed(double[] u) {
    Arrays.fill(gradient, 0);
    int queued = 0;
    for (int first = from; first < to; first += block) {
      queued = addGroups(0, enqueue(first, Math.min(first + block, to), u, queued));
    }
    finish(queued);
  }

  @Override
  void sweep(double[] x, double[] z, RowMap map, double[] u) {
    Arrays.fill(gradient, 0);
    int queued = 0;
    for (int first = from; first < to; first += block) {
      int end = Math.min(first + block, to);
      queued = multiplyBlock(first, end, x, z, queued);
      map.apply(first, end);
      queued = enqueue(first, end, u, queued);
    }
    finish(queued);
  }

  /** Also adds the queue's whole groups, and returns how many rows stay queued. */
  private int multiplyBlock(int first, int end, double[] x, double[] z, int queued) {
    int head = 0;
    for (int i = first; i < end; i += GROUP) {
      if (head + GROUP <= queued) {
        rows.dotAndAdd(i, x, parts, i - first, picks, factors, head, gradient);
        head += GROUP;
      } else {
        rows.dot(i, x, parts, i - first);
      }
    }
    kernels.sumLanes(parts, z, first, end);
    return addGroups(head, queued);
  }

  private int enqueue(int first, int end, double[] u, int queued) {
    for (int i = first; i < end; i++) {
      picks[queued] = i;
      factors[queued] = u[i];
      queued += u[i] != 0 ? 1 : 0;
    }
    return queued;
  }

  /** Adds the whole groups from the head on, moves the rest to the front and returns its size. */
  private int addGroups(int head, int queued) {
    for (; head + GROUP <= queued; head += GROUP) {
      rows.add(picks, factors, head, gradient);
    }
    for (int k = head; k < queued; k++) {
      picks[k - head] = picks[k];
      factors[k - head] = factors[k];
    }
    return queued - head;
  }

  /** Empties the queue, filling its last group with zeros, and undoes the gradient's spreading. */
  private void finish(int queued) {
    for (; queued % GROUP != 0; queued++) {
      picks[queued] = picks[0];
      factors[queued] = 0;
    }
    addGroups(0, queued);
    int tail = columns % kernels.lanes();
    int whole = columns - tail;
    System.arraycopy(gradient, whole + kernels.lanes() - tail, gradient, whole, tail);
  }
}
