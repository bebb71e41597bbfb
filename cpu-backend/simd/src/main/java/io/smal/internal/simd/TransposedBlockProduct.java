package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.ShardedProducts.share;
import static io.smal.internal.simd.Strips.HEIGHT;

import io.smal.matrix.DenseMatrix;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * One product {@code g[k] = M' u[k]} of a dense matrix and a block, on {@link OuterKernel}. A task
 * sums a band of columns over a shard of rows. Only a narrow matrix needs several shards.
 */
final class TransposedBlockProduct {
  /** The strips in a band. Their sums stay in the second cache. */
  private static final int BAND = 40;

  /** How many rows a tile sums at once. With fewer, loading and storing its sums shows. */
  private static final int ROWS = 32;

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
    kernels.outers().expect(work);
    int strips = Strips.count(matrix.columns());
    int bands = (strips + BAND - 1) / BAND;
    int worthwhile = Pool.tasksWithin(work / Gram.TASK_WORK);
    int shards =
        Pool.tasksWithin(
            Math.min(Math.min(worthwhile, ENOUGH_TASKS) / bands, matrix.rows() / (4 * ROWS)));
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

  /** Lanes past the matrix's edge, or the block's, hold sums that are never read. */
  private void sumBand(
      int top, int bottom, int left, int right, Workspace workspace, double[][] out) {
    int strips = Strips.count(right - left);
    int groups = (u.length + GROUP - 1) / GROUP;
    double[][] sums = workspace.sums(strips, groups * GROUP);
    double[][] factors = new double[groups][ROWS * GROUP];
    // Doubles are read in place, where a last, ragged strip starts early enough to be whole.
    boolean copies = matrix.isSinglePrecision() || matrix.columns() < HEIGHT;
    double[][] rows = new double[ROWS][copies ? strips * HEIGHT : 0];
    int[] starts = new int[strips];
    Arrays.setAll(starts, s -> copies ? s * HEIGHT : Math.min(left + s * HEIGHT, right - HEIGHT));
    for (int first = top; first < bottom; first += ROWS) {
      int count = Math.min(ROWS, bottom - first);
      for (int i = 0; i < count; i++) {
        if (copies) {
          Rows.copy(matrix, first + i, left, right - left, rows[i]);
        } else {
          rows[i] = matrix.doubleRow(first + i);
        }
      }
      interleave(first, count, factors);
      addRows(rows, count, starts, factors, sums);
    }
    for (int s = 0, j = left; s < strips; s++, j += HEIGHT) {
      int skipped = copies ? 0 : j - starts[s];
      for (int k = 0; k < u.length; k++) {
        System.arraycopy(sums[s], k * HEIGHT + skipped, out[k], j, Math.min(HEIGHT, right - j));
      }
    }
  }

  private void interleave(int first, int count, double[][] factors) {
    for (int k = 0; k < u.length; k++) {
      for (int i = 0; i < count; i++) {
        factors[k / GROUP][i * GROUP + k % GROUP] = u[k][first + i];
      }
    }
  }

  private void addRows(
      double[][] rows, int count, int[] starts, double[][] factors, double[][] sums) {
    OuterKernel kernel = kernels.outers().take((long) count * starts.length * HEIGHT * u.length);
    for (int s = 0; s < starts.length; s++) {
      for (int group = 0; group < factors.length; group++) {
        kernel.add(rows, count, starts[s], factors[group], sums[s], group * GROUP * HEIGHT);
      }
    }
  }
}
