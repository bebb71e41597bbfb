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

  /** Rows whose pages stay in the TLB while their columns are copied, two cache lines of each. */
  private static final int COPIED_ROWS = 16;

  /** The fewest entries whose copying is worth a task. Each may miss the cache. */
  private static final int TASK_COPIES = 1 << 12;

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
  public void multiplyBlock(double[][] x, double[][] z) {
    if (x.length == 1) {
      multiply(x[0], z[0]);
    } else {
      new DenseBlockProduct(kernels, matrix, x, z).compute(pool);
    }
  }

  @Override
  public void multiplyTransposedBlock(double[][] u, double[][] g) {
    if (u.length == 1) {
      multiplyTransposed(u[0], g[0]);
    } else {
      new TransposedBlockProduct(kernels, matrix, u, g).compute(pool, workspace);
    }
  }

  @Override
  public void copyColumns(int[] columns, double[][] into) {
    int blocks = (matrix.rows() + COPIED_ROWS - 1) / COPIED_ROWS;
    long work = (long) matrix.rows() * columns.length;
    int tasks = Pool.tasksWithin(Math.min(blocks, work / TASK_COPIES));
    pool.run(
        tasks,
        task -> {
          for (int b = share(blocks, task, tasks); b < share(blocks, task + 1, tasks); b++) {
            copyRows(
                b * COPIED_ROWS, Math.min((b + 1) * COPIED_ROWS, matrix.rows()), columns, into);
          }
        });
  }

  private void copyRows(int from, int to, int[] columns, double[][] into) {
    for (int k = 0; k < columns.length; k++) {
      double[] target = into[k];
      int column = columns[k];
      for (int i = from; i < to; i++) {
        target[i] = matrix.get(i, column);
      }
    }
  }

  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    new Gram(kernels, matrix, weights, columns, shift).compute(pool, workspace.get(), lower, sums);
  }
}
