package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;

import io.smal.matrix.DenseMatrix;

/**
 * Products with {@link Kernels#GROUP} rows at a time, of a matrix that is at least a vector wide.
 *
 * <p>A row's last vector ends at its last column, and so may overlap the one before. The gradient
 * and x are <em>spread</em> to match: they hold whole vectors, x with zeros in the repeated lanes.
 * No kernel then needs a scalar tail, or a mask, which JDK 17 compiles badly. The last vector is
 * taken after the loop: clamping the index within it would keep the range checks, which cost a
 * quarter of the time.
 */
interface RowKernel {
  /**
   * What one thread's kernels work on.
   *
   * @param parts a vector for each row of a block, whose lanes add up to the row's product with x
   * @param picks a queue of the rows that are still to be added to the gradient
   * @param factors what each of those is multiplied by
   */
  record Operands(
      DenseMatrix matrix, double[] parts, int[] picks, double[] factors, double[] gradient) {

    static Operands of(DenseMatrix matrix, int block, double[] gradient) {
      int queue = block + 2 * GROUP + 2 * Shard.GUARD;
      double[] parts = new double[block * LANES + Shard.GUARD];
      return new Operands(matrix, parts, new int[queue], new double[queue], gradient);
    }

    /** Returns where the last vector starts, in x and the gradient. */
    int lastVector() {
      return (matrix.columns() - 1) & -LANES;
    }

    /** The last row is repeated, to fill the last group. */
    int clamp(int row) {
      return Math.min(row, matrix.rows() - 1);
    }
  }

  /** Stores x's products with the rows from {@code first} in the parts from vector {@code at}. */
  void dot(Operands on, double[] x, int first, int at);

  /** Adds the rows that are queued from {@code head} to the gradient. */
  void add(Operands on, int head);

  /** Both at once, so that rows in the cache are added while the next ones arrive from memory. */
  void dotAndAdd(Operands on, double[] x, int first, int at, int head);
}
