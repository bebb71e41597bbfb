package io.smal.model;

import io.smal.internal.model.common.Require;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/**
 * The training rows that a {@link KernelModel} keeps. Nothing is copied: do not change the arrays.
 *
 * @param features a row for each support vector; after a fit, a view of the training data
 * @param coefficients each one's dual variable times its class, 1 or -1
 * @param rows each one's place in the training data, which is its column in a precomputed kernel
 * @param trainingRows the number of rows that they were chosen from
 */
public record SupportVectors(Matrix features, double[] coefficients, int[] rows, int trainingRows) {
  /** Checks that the parts fit together. */
  public SupportVectors {
    Require.count(coefficients.length, "coefficients", features.rows(), "support vectors");
    Require.count(rows.length, "places", features.rows(), "support vectors");
    Arrays.stream(coefficients).forEach(value -> Require.finite("a coefficient", value));
    for (int row : rows) {
      Require.index("a support vector's row", row, trainingRows);
    }
  }

  /** Returns the number of support vectors. */
  public int size() {
    return rows.length;
  }
}
