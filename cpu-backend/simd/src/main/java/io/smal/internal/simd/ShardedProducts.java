package io.smal.internal.simd;

import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarProducts;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Passes that threads take a {@link Shard} at a time. The shards' sums are added in order. Those
 * sums are kept here, so callers of such passes take turns.
 */
abstract class ShardedProducts implements Products {
  /** The fewest entries that are worth handing to another thread. */
  static final int TASK_ENTRIES = 1 << 16;

  private static final double[] NONE = {};
  private static final RowMap NO_MAP = (from, to) -> {};

  final Pool pool;
  final Shard[] shards;
  private final Matrix matrix;

  // The arguments of the running pass. A lambda that captured them would be allocated each time.
  private double[] x = NONE;
  private double[] z = NONE;
  private double[] u = NONE;
  private double[] g = NONE;
  private RowMap map = NO_MAP;
  private final IntConsumer multiplyShard;
  private final IntConsumer transposeShard;
  private final IntConsumer sweepShard;
  private final IntConsumer sumColumns;
  private final int sumTasks;

  ShardedProducts(Matrix matrix, Pool pool, Shard[] shards) {
    this.matrix = matrix;
    this.pool = pool;
    this.shards = shards;
    multiplyShard = shard -> shards[shard].multiply(x, z);
    transposeShard = shard -> shards[shard].multiplyTransposed(u);
    sweepShard = shard -> shards[shard].sweep(x, z, map, u);
    sumTasks = Pool.tasksWithin((long) shards.length * matrix.columns() / TASK_ENTRIES);
    sumColumns = this::sumColumns;
  }

  /** Returns x in the form that the shards read. */
  abstract double[] arrange(double[] x);

  /** Joins matrices of equal width, top to bottom. */
  abstract Matrix stack(Matrix[] parts);

  @Override
  public final synchronized void multiply(double[] x, double[] z) {
    this.x = arrange(x);
    this.z = z;
    pool.run(shards.length, multiplyShard);
  }

  @Override
  public final synchronized void multiplyTransposed(double[] u, double[] g) {
    this.u = u;
    this.g = g;
    pool.run(shards.length, transposeShard);
    pool.run(sumTasks, sumColumns);
  }

  @Override
  public final synchronized void sweep(double[] x, double[] z, RowMap map, double[] u, double[] g) {
    this.x = arrange(x);
    this.z = z;
    this.map = map;
    this.u = u;
    this.g = g;
    pool.run(shards.length, sweepShard);
    pool.run(sumTasks, sumColumns);
  }

  private void sumColumns(int task) {
    int from = share(matrix.columns(), task, sumTasks);
    int to = share(matrix.columns(), task + 1, sumTasks);
    System.arraycopy(shards[0].gradient, from, g, from, to - from);
    for (int shard = 1; shard < shards.length; shard++) {
      add(shards[shard].gradient, g, from, to);
    }
  }

  @Override
  public final synchronized void moments(
      double[] weights, double[] shift, double[] sums, double[] squares) {
    int columns = matrix.columns();
    double[][] shardSquares = new double[shards.length][];
    pool.run(
        shards.length,
        k -> {
          Shard shard = shards[k];
          double[] own = Arrays.copyOfRange(weights, shard.from, shard.to);
          shardSquares[k] = new double[columns];
          new ScalarProducts(rowsOf(shard)).moments(own, shift, shard.gradient, shardSquares[k]);
        });
    g = sums;
    pool.run(sumTasks, sumColumns);
    Arrays.fill(squares, 0, columns, 0);
    for (double[] part : shardSquares) {
      add(part, squares, 0, columns);
    }
  }

  @Override
  public final Matrix selectColumns(int[] columns) {
    Matrix[] parts = new Matrix[shards.length];
    pool.run(shards.length, k -> parts[k] = rowsOf(shards[k]).selectColumns(columns));
    return stack(parts);
  }

  private Matrix rowsOf(Shard shard) {
    int[] rows = new int[shard.to - shard.from];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = shard.from + i;
    }
    return matrix.selectRows(rows);
  }

  /** Returns where one of several equal parts starts. */
  static int share(int total, int part, int parts) {
    return (int) ((long) total * part / parts);
  }

  static void add(double[] source, double[] target, int from, int to) {
    for (int j = from; j < to; j++) {
      target[j] += source[j];
    }
  }

  /** Returns the positions in [from, to) whose weight is not zero. */
  static int[] nonzero(double[] weights, int from, int to) {
    int[] found = new int[to - from];
    int count = 0;
    for (int i = from; i < to; i++) {
      found[count] = i;
      count += weights[i] != 0 ? 1 : 0;
    }
    return count == found.length ? found : Arrays.copyOf(found, count);
  }
}
