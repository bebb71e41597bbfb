package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;

import io.smal.internal.backend.Products.RowMap;
import io.smal.internal.simd.RowKernel.Operands;
import io.smal.matrix.DenseMatrix;
import java.util.Arrays;

/**
 * A shard on the row kernels. Rows go by in blocks that fit the cache. Those whose u is not zero
 * join a queue, and are added to the gradient while the next block is multiplied.
 */
final class DenseShard extends Shard {
  private static final int BLOCK_ENTRIES = 1 << 12;

  /** What an entry costs the plain kernel, in multiply-adds of a tile. */
  static final int ENTRY_COST = 2;

  private final KernelSupply<RowKernel> kernels;
  private final Operands operands;
  private final int columns;
  private final int block;
  private final int[] picks;
  private final double[] factors;

  DenseShard(DenseMatrix matrix, Kernels kernels, int from, int to) {
    super(matrix, from, to);
    this.kernels = kernels.rows(matrix);
    columns = matrix.columns();
    block = GROUP * Math.max(1, Math.min(BLOCK_ENTRIES / GROUP / columns, 32));
    operands = Operands.of(matrix, block, gradient);
    picks = operands.picks();
    factors = operands.factors();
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
    RowKernel kernel = kernel(end - first + queued);
    int head = 0;
    for (int i = first; i < end; i += GROUP) {
      if (head + GROUP <= queued) {
        kernel.dotAndAdd(operands, x, i, i - first, head);
        head += GROUP;
      } else {
        kernel.dot(operands, x, i, i - first);
      }
    }
    for (int i = first; i < end; i++) {
      z[i] = Kernels.sumLanes(operands.parts(), i - first);
    }
    return addGroups(head, queued);
  }

  private RowKernel kernel(int rows) {
    return kernels.take((long) ENTRY_COST * rows * columns);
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
      kernel(GROUP).add(operands, head);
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
    int tail = columns % LANES;
    int whole = columns - tail;
    System.arraycopy(gradient, whole + LANES - tail, gradient, whole, tail);
  }
}
