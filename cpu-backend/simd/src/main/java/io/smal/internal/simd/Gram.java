package io.smal.internal.simd;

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
  /** Up to this order, a triangle has too few strips to divide between tasks. */
  private static final int SMALL_ORDER = 16 * HEIGHT;

  /** The most entries that all the shards' triangles and panels may hold. */
  private static final long WORKSPACE_ENTRIES = 1 << 22;

  /** The fewest multiply-adds that are worth a task. */
  static final long TASK_WORK = 1 << 20;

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
    kernels.tiles().expect(work());
    int shards = shards();
    int stripTasks = order <= SMALL_ORDER ? 1 : Math.min(count, Pool.MOST_TASKS);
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

  /** Returns about how many entries a packed triangle has. */
  private long triangleSize() {
    return (long) order * (order + 2 * HEIGHT) / 2;
  }

  private long work() {
    return active.length * triangleSize();
  }

  /** Returns how many triangles to sum apart, each over its own rows and with no waiting. */
  private int shards() {
    // A further triangle costs its clearing and its adding, which only many rows repay.
    long worthwhile = Math.max(active.length / (4 * DEPTH), Math.min(2, 2 * active.length / DEPTH));
    long affordable = WORKSPACE_ENTRIES / (triangleSize() + (long) order * DEPTH);
    int shards = Pool.tasksWithin(Math.min(work() / TASK_WORK, Math.min(worthwhile, affordable)));
    return order <= SMALL_ORDER || shards >= 8 ? shards : 1;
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
    double[] line = new double[count * HEIGHT];
    for (int k = from; k < to; k++) {
      int row = active[first + k];
      double root = Math.sqrt(weights[row]);
      centre(entries(row, line), root, line);
      line[columns.length] = root;
      for (int s = 0; s < count; s++) {
        System.arraycopy(line, s * HEIGHT, panel[s], k * HEIGHT, HEIGHT);
      }
    }
  }

  /** Returns a row's entries in the chosen columns: in its own storage, or else in the buffer. */
  private double[] entries(int row, double[] buffer) {
    if (!matrix.isSinglePrecision() && columns.length == matrix.columns()) {
      return matrix.doubleRow(row);
    }
    for (int a = 0; a < columns.length; a++) {
      buffer[a] = matrix.get(row, columns[a]);
    }
    return buffer;
  }

  private void centre(double[] entries, double root, double[] line) {
    for (int a = 0; a < columns.length; a++) {
      line[a] = root * (entries[a] - shift[a]);
    }
  }

  private void update(double[][] panel, int depth, int s, double[] strip) {
    int end = Math.min((s + 1) * HEIGHT, columns.length);
    TileKernel kernel = kernels.tiles().take((long) HEIGHT * depth * end);
    for (int j = 0; j < end; j += HEIGHT) {
      kernel.tile(panel[j / HEIGHT], panel[s], 0, depth, 1, strip, j, Math.min(j + HEIGHT, end));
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
