package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.VectorKernels;
import java.util.Arrays;

/**
 * The Cholesky factor L of a positive semidefinite matrix whose variables come and go. Its diagonal
 * is raised a little, so that a dependent variable gets a small pivot and no failure.
 */
final class UpdatedCholesky {
  /** The share by which the diagonal is raised. It must outweigh the entries' rounding. */
  private static final double DAMPING = 1e-11;

  /** So many new rows stay in cache while the factor passes by. */
  private static final int BLOCK = 16;

  private final VectorKernels kernels;
  private final Backend backend;
  private double[][] lower = new double[8][];
  private double[] cosines = {};
  private double[] sines = {};
  private int order;

  UpdatedCholesky(Backend backend) {
    this.backend = backend;
    kernels = backend.vectors();
  }

  int order() {
    return order;
  }

  void clear() {
    order = 0;
  }

  /** Adds the matrix's next rows, each at least up to its diagonal. It takes them over. */
  void append(double[][] rows) {
    int before = order;
    if (before + rows.length > lower.length) {
      lower = Arrays.copyOf(lower, 2 * (before + rows.length));
    }
    double[] diagonal = new double[rows.length];
    Arrays.setAll(diagonal, k -> rows[k][before + k]);
    int blocks = (rows.length + BLOCK - 1) / BLOCK;
    backend.inParallel(blocks, block -> eliminate(rows, block * BLOCK, 0, before));
    for (int k = 0; k < rows.length; k++) {
      if (k % BLOCK == 0) {
        eliminate(rows, k, before, order);
      }
      double[] row = rows[k];
      substitute(row, order - k % BLOCK);
      double pivot = Math.max(0, diagonal[k] - kernels.dot(row, row, order));
      row[order] = Math.sqrt(pivot + DAMPING * diagonal[k] + Double.MIN_NORMAL);
      lower[order++] = row;
    }
  }

  /** Forward substitution for one block of rows, through some of the variables. */
  private void eliminate(double[][] rows, int first, int from, int to) {
    int end = Math.min(rows.length, first + BLOCK);
    double[] sums = new double[end];
    for (int i = from; i < to; i++) {
      kernels.dots(rows, first, end, lower[i], i, sums);
      for (int k = first; k < end; k++) {
        rows[k][i] = (rows[k][i] - sums[k]) / lower[i][i];
      }
    }
  }

  private void substitute(double[] v, int from) {
    for (int i = from; i < order; i++) {
      v[i] = (v[i] - kernels.dot(lower[i], v, i)) / lower[i][i];
    }
  }

  /** Overwrites v with {@code inverse(L) v}. */
  void solveLower(double[] v) {
    substitute(v, 0);
  }

  /** Overwrites v with {@code inverse(L') v}. */
  void solveUpper(double[] v) {
    for (int i = order - 1; i >= 0; i--) {
      v[i] /= lower[i][i];
      kernels.addScaled(-v[i], lower[i], v, i);
    }
  }

  /**
   * Removes a variable, by Givens rotations of the columns that follow it.
   *
   * @param solved results of {@link #solveLower}, which become those of the smaller system
   */
  void remove(int variable, double[]... solved) {
    if (cosines.length < order) {
      cosines = new double[lower.length];
      sines = new double[lower.length];
    }
    order--;
    System.arraycopy(lower, variable + 1, lower, variable, order - variable);
    for (int first = variable; first < order; first += 4) {
      boolean whole = first + 4 <= order;
      if (whole) {
        rotateFour(first, variable);
      }
      for (int i = first; i < Math.min(order, first + 4); i++) {
        double[] row = lower[i];
        rotate(row, whole ? first : variable, i);
        double length = Math.sqrt(row[i] * row[i] + row[i + 1] * row[i + 1]);
        cosines[i] = row[i] / length;
        sines[i] = row[i + 1] / length;
        row[i] = length;
      }
    }
    for (double[] v : solved) {
      rotate(v, variable, order);
    }
  }

  private void rotate(double[] row, int from, int to) {
    double left = row[from];
    for (int j = from; j < to; j++) {
      double right = row[j + 1];
      row[j] = cosines[j] * left + sines[j] * right;
      left = cosines[j] * right - sines[j] * left;
    }
    row[to] = left;
  }

  /** Within a row each rotation waits for the last, so four rows go together. */
  private void rotateFour(int first, int from) {
    double[] a = lower[first];
    double[] b = lower[first + 1];
    double[] c = lower[first + 2];
    double[] d = lower[first + 3];
    double leftA = a[from];
    double leftB = b[from];
    double leftC = c[from];
    double leftD = d[from];
    for (int j = from; j < first; j++) {
      double cosine = cosines[j];
      double sine = sines[j];
      a[j] = cosine * leftA + sine * a[j + 1];
      leftA = cosine * a[j + 1] - sine * leftA;
      b[j] = cosine * leftB + sine * b[j + 1];
      leftB = cosine * b[j + 1] - sine * leftB;
      c[j] = cosine * leftC + sine * c[j + 1];
      leftC = cosine * c[j + 1] - sine * leftC;
      d[j] = cosine * leftD + sine * d[j + 1];
      leftD = cosine * d[j + 1] - sine * leftD;
    }
    a[first] = leftA;
    b[first] = leftB;
    c[first] = leftC;
    d[first] = leftD;
  }
}
