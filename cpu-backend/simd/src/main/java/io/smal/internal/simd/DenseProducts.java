package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.function.Supplier;

/** The passes over a dense matrix. */
final class DenseProducts extends ShardedProducts {
  /** What a row's loss costs, in entries. */
  private static final int ROW_COST = 16;

  /** A solve passes over its matrix at least to begin and to certify. */
  private static final int FEWEST_PASSES = 2;

  private final Kernels kernels;
  private final DenseMatrix matrix;
  private final Supplier<Workspace> workspace;
  private final double[] spread;

  DenseProducts(DenseMatrix matrix, Kernels kernels, Pool pool, Supplier<Workspace> workspace) {
    super(matrix, pool, split(matrix, kernels));
    this.kernels = kernels;
    this.matrix = matrix;
    this.workspace = workspace;
    this.spread = new double[matrix.columns() + LANES];
    kernels.rows(matrix).expect(FEWEST_PASSES * DenseShard.ENTRY_COST * matrix.entries());
  }

  private static Shard[] split(DenseMatrix matrix, Kernels kernels) {
    int rows = matrix.rows();
    long work = matrix.entries() + (long) ROW_COST * rows;
    // A shard's gradient costs as much as a few rows. The root balances that against parallelism.
    int count = Pool.tasksWithin(Math.min(work / TASK_ENTRIES, (long) Math.sqrt(rows) / 2));
    int groups = (rows + GROUP - 1) / GROUP;
    Shard[] shards = new Shard[count];
    for (int k = 0; k < count; k++) {
      int from = GROUP * share(groups, k, count);
      int to = Math.min(GROUP * share(groups, k + 1, count), rows);
      shards[k] =
          matrix.columns() < LANES
              ? new Shard(matrix, from, to)
              : new DenseShard(matrix, kernels, from, to);
    }
    return shards;
  }

  /** Spreads x as {@link RowKernel} asks. The repeated lanes are never written, so stay zero. */
  @Override
  double[] arrange(double[] x) {
    int tail = matrix.columns() % LANES;
    int whole = matrix.columns() - tail;
    if (tail == 0 || whole == 0) {
      return x;
    }
    System.arraycopy(x, 0, spread, 0, whole);
    System.arraycopy(x, whole, spread, whole + LANES - tail, tail);
    return spread;
  }

  @Override
  Matrix stack(Matrix[] parts) {
    return DenseMatrix.stack(Arrays.copyOf(parts, parts.length, DenseMatrix[].class));
  }

  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    new Gram(kernels, matrix, weights, columns, shift).compute(pool, workspace.get(), lower, sums);
  }
}
