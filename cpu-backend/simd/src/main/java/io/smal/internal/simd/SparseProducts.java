package io.smal.internal.simd;

import io.smal.internal.backend.ScalarProducts;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/** The passes over a sparse matrix. They wait on scattered loads, so vectors gain nothing. */
final class SparseProducts extends ShardedProducts {
  /** What a scattered entry costs, in dense ones. */
  private static final int ENTRY_COST = 4;

  /** A pass with interleaved vectors costs about as much as so many with one. */
  private static final int FEWEST_VECTORS = 3;

  private final SparseMatrix matrix;
  private final SparseBlockProducts blocks;

  SparseProducts(SparseMatrix matrix, Pool pool) {
    super(matrix, pool, split(matrix));
    this.matrix = matrix;
    this.blocks = new SparseBlockProducts(matrix, pool);
  }

  /** Shards of equal work, and so few that their gradients stay small beside the matrix. */
  private static Shard[] split(SparseMatrix matrix) {
    long work = matrix.entries() + matrix.rows();
    long affordable = matrix.entries() / (4L * matrix.columns());
    Shard[] shards =
        new Shard[Pool.tasksWithin(Math.min(work * ENTRY_COST / TASK_ENTRIES, affordable))];
    long done = 0;
    for (int k = 0, row = 0; k < shards.length; k++) {
      int from = row;
      for (; done < work * (k + 1) / shards.length; row++) {
        done += matrix.end(row) - matrix.start(row) + 1;
      }
      shards[k] = new Shard(matrix, from, row);
    }
    return shards;
  }

  @Override
  double[] arrange(double[] x) {
    return x;
  }

  @Override
  Matrix stack(Matrix[] parts) {
    if (parts.length == 1) {
      return parts[0];
    }
    int[] starts = new int[matrix.rows() + 1];
    long entries = 0;
    for (Matrix part : parts) {
      entries += part.entries();
    }
    int[] indices = new int[Math.toIntExact(entries)];
    double[] values = new double[indices.length];
    int row = 0;
    for (Matrix each : parts) {
      SparseMatrix part = (SparseMatrix) each;
      for (int i = 0; i < part.rows(); i++, row++) {
        int length = part.end(i) - part.start(i);
        System.arraycopy(part.indices(), part.start(i), indices, starts[row], length);
        System.arraycopy(part.values(), part.start(i), values, starts[row], length);
        starts[row + 1] = starts[row] + length;
      }
    }
    return SparseMatrix.of(parts[0].columns(), starts, indices, values);
  }

  @Override
  public void multiplyBlock(double[][] x, double[][] z) {
    if (x.length < FEWEST_VECTORS) {
      super.multiplyBlock(x, z);
    } else {
      blocks.multiply(x, z);
    }
  }

  @Override
  public void multiplyTransposedBlock(double[][] u, double[][] g) {
    if (u.length < FEWEST_VECTORS) {
      super.multiplyTransposedBlock(u, g);
    } else {
      blocks.multiplyTransposed(u, g);
    }
  }

  @Override
  public void copyColumns(int[] columns, double[][] into) {
    double[][] targets = new double[matrix.columns()][];
    for (int k = 0; k < columns.length; k++) {
      targets[columns[k]] = into[k];
    }
    pool.run(shards.length, k -> copyRows(shards[k].from, shards[k].to, columns, targets));
    for (int k = 0; k < columns.length; k++) {
      if (targets[columns[k]] != into[k]) {
        System.arraycopy(targets[columns[k]], 0, into[k], 0, matrix.rows());
      }
    }
  }

  private void copyRows(int from, int to, int[] columns, double[][] targets) {
    for (int column : columns) {
      Arrays.fill(targets[column], from, to, 0);
    }
    int[] indices = matrix.indices();
    for (int i = from; i < to; i++) {
      for (int k = matrix.start(i), end = matrix.end(i); k < end; k++) {
        double[] target = targets[indices[k]];
        if (target != null) {
          target[i] = matrix.values()[k];
        }
      }
    }
  }

  /** Each task sums some shards' rows into a triangle of its own, if the entries outweigh those. */
  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    int order = columns.length;
    long affordable = matrix.entries() / (1 + (long) order * order);
    int tasks = Pool.tasksWithin(Math.min(shards.length, affordable));
    double[][][] triangles = new double[tasks][][];
    double[][] taskSums = new double[tasks][];
    pool.run(
        tasks,
        task -> {
          int from = shards[share(shards.length, task, tasks)].from;
          int to = shards[share(shards.length, task + 1, tasks) - 1].to;
          int[] rows = nonzero(weights, from, to);
          double[] own = new double[rows.length];
          Arrays.setAll(own, i -> weights[rows[i]]);
          triangles[task] = task == 0 ? lower : triangle(order);
          taskSums[task] = task == 0 ? sums : new double[order];
          new ScalarProducts(matrix.selectRows(rows))
              .gram(own, columns, shift, triangles[task], taskSums[task]);
        });
    for (int task = 1; task < tasks; task++) {
      add(taskSums[task], sums, 0, order);
      for (int a = 0; a < order; a++) {
        add(triangles[task][a], lower[a], 0, a + 1);
      }
    }
  }

  private static double[][] triangle(int order) {
    double[][] lower = new double[order][];
    Arrays.setAll(lower, a -> new double[a + 1]);
    return lower;
  }
}
