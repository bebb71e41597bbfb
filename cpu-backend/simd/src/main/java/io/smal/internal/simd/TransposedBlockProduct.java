package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.ShardedProducts.share;
import static io.smal.internal.simd.Strips.DEPTH;
import static io.smal.internal.simd.Strips.HEIGHT;

import io.smal.matrix.DenseMatrix;
import java.util.function.Supplier;

/**
 * One product {@code g[k] = M' u[k]} of a dense matrix and a block, on {@link TileKernel}. A task
 * sums a band of columns over a shard of rows. Only a narrow matrix needs several shards.
 */
final class TransposedBlockProduct {
  /** The strips in a band. They stay in the second cache, and a row's share is about a page. */
  private static final int BAND = 20;

  /** Rows are divided until there are so many tasks. */
  private static final int ENOUGH_TASKS = 16;

  private final Kernels kernels;
  private final DenseMatrix matrix;
  private final double[][] u;
  private final double[][] g;

  TransposedBlockProduct(Kernels kernels, DenseMatrix matrix, double[][] u, double[][] g) {
    this.kernels = kernels;
    this.matrix = matrix;
    this.u = u;
    this.g = g;
  }

  void compute(Pool pool, Supplier<Workspace> workspace) {
    long work = matrix.entries() * u.length;
    kernels.tiles().expect(work);
    int strips = Strips.count(matrix.columns());
    int bands = (strips + BAND - 1) / BAND;
    int worthwhile = Pool.tasksWithin(work / Gram.TASK_WORK);
    int shards =
        Pool.tasksWithin(
            Math.min(Math.min(worthwhile, ENOUGH_TASKS) / bands, matrix.rows() / DEPTH));
    double[][][] sums = new double[shards][][];
    for (int shard = 0; shard < shards; shard++) {
      sums[shard] = shard == 0 ? g : new double[u.length][matrix.columns()];
    }
    int pieces = bands * shards;
    int tasks = Math.min(pieces, worthwhile);
    pool.run(
        tasks,
        task -> {
          for (int p = share(pieces, task, tasks); p < share(pieces, task + 1, tasks); p++) {
            int shard = p / bands;
            sumBand(
                share(matrix.rows(), shard, shards),
                share(matrix.rows(), shard + 1, shards),
                HEIGHT * share(strips, p % bands, bands),
                Math.min(HEIGHT * share(strips, p % bands + 1, bands), matrix.columns()),
                workspace.get(),
                sums[shard]);
          }
        });
    for (int shard = 1; shard < shards; shard++) {
      for (int k = 0; k < u.length; k++) {
        ShardedProducts.add(sums[shard][k], g[k], 0, matrix.columns());
      }
    }
  }

  /** Lanes past the band's end, or the block's, hold stale numbers whose sums are never read. */
  private void sumBand(
      int top, int bottom, int left, int right, Workspace workspace, double[][] out) {
    int strips = Strips.count(right - left);
    double[][] panel = workspace.panel(0, right - left);
    double[][] block = workspace.vectors(u.length);
    double[][] sums = workspace.sums(strips, u.length + GROUP);
    for (int first = top; first < bottom; first += DEPTH) {
      int depth = Math.min(DEPTH, bottom - first);
      for (int k = 0; k < u.length; k++) {
        packVector(u[k], first, depth, block[k / HEIGHT], k % HEIGHT);
      }
      for (int i = 0; i < depth; i++) {
        packRow(first + i, left, right, panel, i * HEIGHT);
      }
      TileKernel kernel = kernels.tiles().take((long) depth * (right - left) * u.length);
      for (int s = 0; s < strips; s++) {
        for (int k = 0; k < u.length; k += GROUP) {
          kernel.tile(block[k / HEIGHT], panel[s], 0, depth, 1, sums[s], k);
        }
      }
    }
    for (int k = 0; k < u.length; k++) {
      for (int s = 0, j = left; s < strips; s++, j += HEIGHT) {
        System.arraycopy(sums[s], k * HEIGHT, out[k], j, Math.min(HEIGHT, right - j));
      }
    }
  }

  private static void packVector(double[] vector, int first, int depth, double[] strip, int r) {
    for (int i = 0; i < depth; i++) {
      strip[i * HEIGHT + r] = vector[first + i];
    }
  }

  private void packRow(int row, int left, int right, double[][] panel, int at) {
    for (int s = 0, j = left; j < right; s++, j += HEIGHT) {
      Rows.copy(matrix, row, j, Math.min(HEIGHT, right - j), panel[s], at);
    }
  }
}
