package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.ShardedProducts.share;
import static io.smal.internal.simd.Strips.DEPTH;
import static io.smal.internal.simd.Strips.HEIGHT;

import io.smal.matrix.DenseMatrix;
import java.util.Arrays;

/**
 * One weighted Gram product, as {@code P P'} with {@code P = [B 1]' diag(sqrt w)}. The last row of
 * that is {@code B' w}. P is packed a panel at a time, from the rows whose weight is not zero.
 */
final class Gram {
  /** Up to this order, each task sums its own rows into a triangle that its cache holds. */
  private static final int PRIVATE_ORDER = 16 * HEIGHT;

  /** The fewest multiply-adds that are worth a task. */
  private static final long TASK_WORK = 1 << 20;

  private final Kernels kernels;
  private final DenseMatrix matrix;
  private final double[] weights;
  private final int[] columns;
  private final double[] shift;
  private final int[] active;
  private final int order;
  private final int count;

  Gram(Kernels kernels, DenseMatrix matrix, double[] weights, int[] columns, double[] shift) {
    this.kernels = kernels;
    this.matrix = matrix;
    this.weights = weights;
    this.columns = columns;
    this.shift = shift;
    this.active = ShardedProducts.nonzero(weights, 0, matrix.rows());
    this.order = columns.length + 1;
    this.count = Strips.count(order);
  }

  void compute(Pool pool, Workspace workspace, double[][] lower, double[] sums) {
    int stripTasks = order <= PRIVATE_ORDER ? 1 : Math.min(count, Pool.MOST_TASKS);
    long work = (long) active.length * order * (order + 2 * HEIGHT) / 2;
    // A further triangle costs its clearing and its adding, which only many rows repay.
    long worthwhile = Math.max(active.length / (8 * DEPTH), Math.min(2, active.length / DEPTH));
    int shards = stripTasks > 1 ? 1 : Pool.tasksWithin(Math.min(work / TASK_WORK, worthwhile));
    if (shards == 1) {
      sumByStrips(pool, stripTasks, workspace.panel(0, order), workspace.triangle(0, order));
    } else {
      pool.run(shards, shard -> sumShard(shard, shards, workspace));
    }
    int tasks = shards > 1 ? Math.min(count, shards) : stripTasks;
    pool.run(
        tasks,
        task -> {
          for (int s = task; s < count; s += tasks) {
            collect(s, shards, workspace, lower, sums);
          }
        });
  }

  private void sumShard(int shard, int shards, Workspace workspace) {
    double[][] panel = workspace.panel(shard, order);
    double[][] triangle = workspace.triangle(shard, order);
    for (int s = 0; s < count; s++) {
      Arrays.fill(triangle[s], 0);
    }
    int end = share(active.length, shard + 1, shards);
    for (int first = share(active.length, shard, shards); first < end; first += DEPTH) {
      int depth = Math.min(DEPTH, end - first);
      pack(first, 0, depth, panel);
      for (int s = 0; s < count; s++) {
        update(panel, depth, s, triangle[s]);
      }
    }
  }

  /** The tasks pack each panel together, and then divide the one triangle's strips. */
  private void sumByStrips(Pool pool, int tasks, double[][] panel, double[][] triangle) {
    for (int s = 0; s < count; s++) {
      Arrays.fill(triangle[s], 0);
    }
    int packers = Math.min(tasks, 8);
    for (int next = 0; next < active.length; next += DEPTH) {
      int first = next;
      int depth = Math.min(DEPTH, active.length - first);
      pool.run(
          packers,
          task -> pack(first, share(depth, task, packers), share(depth, task + 1, packers), panel));
      pool.run(
          tasks,
          task -> {
            for (int s = count - 1 - task; s >= 0; s -= tasks) {
              update(panel, depth, s, triangle[s]);
            }
          });
    }
  }

  /** Fills columns [from, to) of the panel whose column 0 is the given active row. */
  private void pack(int first, int from, int to, double[][] panel) {
    for (int k = from; k < to; k++) {
      int row = active[first + k];
      double root = Math.sqrt(weights[row]);
      for (int s = 0; s < count; s++) {
        gather(row, root, s * HEIGHT, panel[s], k * HEIGHT);
      }
      double[] last = panel[count - 1];
      int ones = k * HEIGHT + columns.length % HEIGHT;
      last[ones] = root;
      Arrays.fill(last, ones + 1, (k + 1) * HEIGHT, 0);
    }
  }

  private void gather(int row, double root, int first, double[] strip, int at) {
    int length = Math.min(HEIGHT, columns.length - first);
    if (matrix.isSinglePrecision()) {
      float[] entries = matrix.floatRow(row);
      for (int r = 0; r < length; r++) {
        strip[at + r] = root * (entries[columns[first + r]] - shift[first + r]);
      }
    } else {
      double[] entries = matrix.doubleRow(row);
      for (int r = 0; r < length; r++) {
        strip[at + r] = root * (entries[columns[first + r]] - shift[first + r]);
      }
    }
  }

  private void update(double[][] panel, int depth, int s, double[] strip) {
    int end = Math.min((s + 1) * HEIGHT, columns.length);
    for (int j = 0; j < end; j += GROUP) {
      kernels.tile(panel[j / HEIGHT], panel[s], 0, depth, 1, strip, j);
    }
  }

  private void collect(int s, int shards, Workspace workspace, double[][] lower, double[] sums) {
    double[] strip = workspace.triangle(0, order)[s];
    for (int shard = 1; shard < shards; shard++) {
      ShardedProducts.add(workspace.triangle(shard, order)[s], strip, 0, strip.length);
    }
    for (int i = s * HEIGHT; i < Math.min(order, (s + 1) * HEIGHT); i++) {
      boolean ones = i == columns.length;
      Strips.unpack(strip, i, ones ? sums : lower[i], ones ? i : i + 1);
    }
  }
}
