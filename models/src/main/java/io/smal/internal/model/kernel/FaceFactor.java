package io.smal.internal.model.kernel;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/**
 * The Cholesky factor {@code R'R} of a semidefinite matrix H on a changing set of its variables,
 * the face. A constant is added to every entry of H, which changes nothing along directions that
 * sum to zero, and leaves it singular only if it is so along one of those.
 */
final class FaceFactor {
  /** This share of the diagonal is added to it, and is the least pivot. It outweighs rounding. */
  private static final double RIDGE = 0x1p-46;

  private final double[][] matrix;
  private final double constant;
  private final double[][] rows;
  private final int[] variables;
  private int size;

  FaceFactor(double[][] matrix) {
    this.matrix = matrix;
    double[] diagonal = new double[matrix.length];
    Arrays.setAll(diagonal, i -> matrix[i][i]);
    Arrays.sort(diagonal);
    double median = diagonal[diagonal.length / 2];
    constant = median > 0 ? median : 1;
    rows = new double[matrix.length][];
    variables = new int[matrix.length];
  }

  int size() {
    return size;
  }

  /** Returns the variable at a place of the face. */
  int variable(int place) {
    return variables[place];
  }

  /** Appends a variable, unless its pivot is less than the given share of its diagonal entry. */
  boolean add(int variable, double leastShare) {
    double[] column = new double[size];
    Arrays.setAll(column, k -> matrix[variable][variables[k]] + constant);
    forward(column);
    double diagonal = matrix[variable][variable] + constant;
    double pivot = Math.max(0, diagonal - KernelLoops.dot(column, column, 0, size));
    if (pivot < leastShare * diagonal) {
      return false;
    }
    for (int k = 0; k < size; k++) {
      rows[k][size] = column[k];
    }
    rows[size] = new double[matrix.length];
    rows[size][size] = Math.sqrt(pivot + RIDGE * diagonal);
    variables[size++] = variable;
    return true;
  }

  /** Removes the variable at a place. Its row is rotated into those below it. */
  void remove(int place) {
    size--;
    System.arraycopy(variables, place + 1, variables, place, size - place);
    for (int k = 0; k <= size; k++) {
      int from = Math.max(place + 1, k);
      System.arraycopy(rows[k], from, rows[k], from - 1, size + 1 - from);
    }
    double[] removed = rows[place];
    System.arraycopy(rows, place + 1, rows, place, size - place);
    for (int k = place; k < size; k++) {
      double length = Math.sqrt(rows[k][k] * rows[k][k] + removed[k] * removed[k]);
      rotate(rows[k][k] / length, removed[k] / length, rows[k], removed, k, size);
    }
  }

  private static void rotate(double cos, double sin, double[] x, double[] z, int from, int to) {
    for (int j = from; j < to; j++) {
      double first = x[j];
      double second = z[j];
      x[j] = cos * first + sin * second;
      z[j] = cos * second - sin * first;
    }
  }

  /** Returns the d with a sum of 0 that maximises {@code slopes . d - d'Hd / 2}, by place. */
  double[] direction(double[] slopes) {
    double[] d = slopes.clone();
    double[] ones = Vectors.filled(size, 1);
    forward(d);
    forward(ones);
    double multiplier = KernelLoops.dot(ones, d, 0, size) / KernelLoops.dot(ones, ones, 0, size);
    KernelLoops.addScaled(-multiplier, ones, d, size);
    for (int k = size - 1; k >= 0; k--) {
      d[k] = (d[k] - KernelLoops.dot(rows[k], d, k + 1, size)) / rows[k][k];
    }
    double mean = Arrays.stream(d).sum() / size;
    Arrays.setAll(d, k -> d[k] - mean);
    return d;
  }

  /** Overwrites b with the solution of {@code R'x = b}. */
  private void forward(double[] b) {
    for (int k = 0; k < size; k++) {
      b[k] /= rows[k][k];
      KernelLoops.addScaled(-b[k], rows[k], b, k + 1, size);
    }
  }
}
