package io.smal.model;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/**
 * A training row that a {@link KernelModel} keeps. The arrays are shared: do not change them.
 *
 * @param row its place in the training data, from 0, which is its column in a precomputed kernel
 * @param coefficient its dual variable times its class, 1 or -1
 * @param columns its nonzero features, in increasing order
 * @param values their values
 */
public record SupportVector(int row, double coefficient, int[] columns, double[] values) {
  /** Checks that the columns increase and that the numbers are finite. */
  public SupportVector {
    Require.atLeast("a support vector's row", 0, row);
    Require.finite("a support vector's coefficient", coefficient);
    Require.count(values.length, "values", columns.length, "columns");
    for (int k = 0; k < columns.length; k++) {
      Require.that(
          columns[k] > (k == 0 ? -1 : columns[k - 1]),
          "a support vector's columns must increase from 0");
      Require.finite("a support vector's value", values[k]);
    }
  }

  static SupportVector of(Matrix features, int row, double coefficient) {
    if (features instanceof SparseMatrix sparse) {
      int from = sparse.start(row);
      int to = sparse.end(row);
      return new SupportVector(
          row,
          coefficient,
          Arrays.copyOfRange(sparse.indices(), from, to),
          Arrays.copyOfRange(sparse.values(), from, to));
    }
    int[] columns = Vectors.where(features.columns(), j -> features.get(row, j) != 0);
    double[] values = Arrays.stream(columns).mapToDouble(j -> features.get(row, j)).toArray();
    return new SupportVector(row, coefficient, columns, values);
  }
}
