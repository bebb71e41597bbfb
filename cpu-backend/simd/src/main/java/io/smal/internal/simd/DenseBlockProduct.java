package io.smal.internal.simd;

import static io.smal.internal.simd.ShardedProducts.share;

import io.smal.internal.backend.VectorKernels;
import io.smal.matrix.DenseMatrix;
import java.util.Arrays;

/**
 * One product {@code z[k] = M x[k]} of a dense matrix and a block, as inner products with its rows.
 * Rows of doubles are read in place. Floats, and the entries on a small support, are first copied.
 */
final class DenseBlockProduct {
  /** The most rows that meet the block at once. */
  private static final int MOST_ROWS = 64;

  /** How many columns are copied at once, so that the copy stays in the second cache. */
  private static final int COPIED_COLUMNS = 1536;

  /** What the copying of an entry costs, in multiply-adds of a tile. */
  private static final int COPY_COST = 16;

  private final Kernels kernels;
  private final VectorKernels vectors;
  private final DenseMatrix matrix;
  private final double[][] x;
  private final double[][] z;
  private final int[] support;

  DenseBlockProduct(Kernels kernels, DenseMatrix matrix, double[][] x, double[][] z) {
    this.kernels = kernels;
    this.vectors = new SimdVectors(kernels);
    this.matrix = matrix;
    this.x = x;
    this.z = z;
    this.support = Support.of(x, matrix.columns());
  }

  void compute(Pool pool) {
    long copied = (long) support.length * (x.length + COPY_COST);
    long inPlace = (long) matrix.columns() * x.length;
    boolean copies = matrix.isSinglePrecision() || copied < inPlace;
    long work = matrix.rows() * (copies ? copied : inPlace);
    kernels.dots().expect(work);
    double[][][] pieces = copies ? piecesOfX() : new double[][][] {x};
    int groups = (matrix.rows() + Kernels.GROUP - 1) / Kernels.GROUP;
    // No bit depends on the division, so it may follow the threads.
    int tasks =
        Pool.tasksWithin(Math.min(work / Gram.TASK_WORK, Math.min(groups, 4L * pool.available())));
    pool.run(
        tasks,
        task -> {
          int from = Kernels.GROUP * share(groups, task, tasks);
          int to = Math.min(Kernels.GROUP * share(groups, task + 1, tasks), matrix.rows());
          multiplyRows(from, to, pieces, copies);
        });
  }

  /** Returns the entries of x on the support, cut into pieces of {@link #COPIED_COLUMNS}. */
  private double[][][] piecesOfX() {
    double[][][] pieces = new double[(support.length + COPIED_COLUMNS - 1) / COPIED_COLUMNS][][];
    for (int p = 0; p < pieces.length; p++) {
      int first = p * COPIED_COLUMNS;
      pieces[p] = new double[x.length][Math.min(COPIED_COLUMNS, support.length - first)];
      for (int k = 0; k < x.length; k++) {
        Rows.gather(x[k], support, first, pieces[p][k].length, pieces[p][k]);
      }
    }
    return pieces;
  }

  private void multiplyRows(int from, int to, double[][][] pieces, boolean copies) {
    int most = Math.min(MOST_ROWS, to - from);
    double[][] rows = new double[most][copies ? Math.min(COPIED_COLUMNS, support.length) : 0];
    double[][] products = new double[most][x.length];
    for (double[] each : z) {
      Arrays.fill(each, from, to, 0);
    }
    for (int first = from; first < to; first += most) {
      int count = Math.min(most, to - first);
      for (int p = 0; p < pieces.length; p++) {
        int length = copies ? pieces[p][0].length : matrix.columns();
        for (int r = 0; r < count; r++) {
          if (copies) {
            Rows.gather(matrix, first + r, support, p * COPIED_COLUMNS, length, rows[r]);
          } else {
            rows[r] = matrix.doubleRow(first + r);
          }
        }
        vectors.innerProducts(rows, 0, count, pieces[p], 0, x.length, length, products);
        addTransposed(products, first, count);
      }
    }
  }

  private void addTransposed(double[][] products, int first, int count) {
    for (int k = 0; k < x.length; k++) {
      double[] target = z[k];
      for (int r = 0; r < count; r++) {
        target[first + r] += products[r][k];
      }
    }
  }
}
