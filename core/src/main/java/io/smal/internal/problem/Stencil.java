package io.smal.internal.problem;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A map whose rows read at most two variables, as norms, bounds and differences do. Row i is {@code
 * firstValue x[first] + secondValue x[second] + offset}, where an absent variable is -1.
 */
public record Stencil(
    int[] first, double[] firstValue, int[] second, double[] secondValue, double[] offsets) {

  public static @Nullable Stencil of(AffineMap map) {
    if (!(map.matrix() instanceof SparseMatrix matrix) || !Maps.isSmall(map)) {
      return null;
    }
    int rows = map.rows();
    int[][] variables = new int[2][rows];
    double[][] values = new double[2][rows];
    for (int i = 0; i < rows; i++) {
      variables[0][i] = variables[1][i] = -1;
      for (int k = matrix.start(i), found = 0; k < matrix.end(i); k++) {
        double value = map.signs()[i] * matrix.values()[k] * map.scales()[matrix.indices()[k]];
        if (value != 0) {
          if (found == 2) {
            return null;
          }
          variables[found][i] = matrix.indices()[k];
          values[found++][i] = value;
        }
      }
    }
    return new Stencil(variables[0], values[0], variables[1], values[1], map.offsets());
  }

  public int rows() {
    return first.length;
  }

  public double value(int row, double[] x) {
    double value = first[row] < 0 ? 0 : firstValue[row] * x[first[row]];
    return (second[row] < 0 ? value : value + secondValue[row] * x[second[row]]) + offsets[row];
  }

  /** Returns the rows that are not zero at a point. */
  public int[] nonzeroRows(double[] x) {
    int[] rows = new int[first.length];
    int count = 0;
    for (int i = 0; i < first.length; i++) {
      if (value(i, x) != 0) {
        rows[count++] = i;
      }
    }
    return Arrays.copyOf(rows, count);
  }

  /** Returns whether a row reads exactly one variable. */
  public boolean isSingle(int row) {
    return first[row] >= 0 && second[row] < 0;
  }

  /** Returns whether a row is zero just when its two variables are equal. */
  public boolean isDifference(int row) {
    return second[row] >= 0 && firstValue[row] == -secondValue[row] && offsets[row] == 0;
  }

  /** Returns the value of its one variable at which a row is zero. */
  public double root(int row) {
    return 0 - offsets[row] / firstValue[row];
  }

  /** Returns whether each row reads one variable, of its own. */
  public boolean isDiagonal() {
    BitSet seen = new BitSet();
    for (int i = 0; i < rows(); i++) {
      if (!isSingle(i) || seen.get(first[i])) {
        return false;
      }
      seen.set(first[i]);
    }
    return true;
  }

  /** Returns whether every row is zero at the origin. */
  public boolean isHomogeneous() {
    for (double offset : offsets) {
      if (offset != 0) {
        return false;
      }
    }
    return true;
  }
}
