package io.smal.internal.evaluate;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The products with a wide map that reads few variables, at the cost of its entries alone. */
final class NarrowProducts {
  /** Gathering a variable costs about as much as streaming through this many. */
  private static final int LEAST_COLUMNS_PER_ENTRY = 8;

  private final AffineMap map;
  private final SparseMatrix matrix;
  private final int[] support;

  private NarrowProducts(AffineMap map, SparseMatrix matrix) {
    this.map = map;
    this.matrix = matrix;
    support =
        IntStream.range(0, matrix.rows())
            .flatMap(i -> Arrays.stream(matrix.indices(), matrix.start(i), matrix.end(i)))
            .sorted()
            .distinct()
            .toArray();
  }

  /**
   * Returns the products if the map is such a one. It then has no intercept, and is never centred.
   */
  static @Nullable NarrowProducts of(AffineMap map) {
    return map.matrix() instanceof SparseMatrix matrix
            && Maps.isSmall(map)
            && LEAST_COLUMNS_PER_ENTRY * matrix.entries() <= matrix.columns()
        ? new NarrowProducts(map, matrix)
        : null;
  }

  /** Returns the variables that the map reads, in increasing order. */
  int[] support() {
    return support;
  }

  /** z = M (scales * x). */
  void multiply(double[] x, double[] z) {
    for (int i = 0; i < z.length; i++) {
      double sum = 0;
      for (int k = matrix.start(i); k < matrix.end(i); k++) {
        int j = matrix.indices()[k];
        sum += matrix.values()[k] * (map.scales()[j] * x[j]);
      }
      z[i] = sum;
    }
  }

  /** g = scales * (M' u), written only on the support. */
  void multiplyTransposed(double[] u, double[] g) {
    for (int j : support) {
      g[j] = 0;
    }
    for (int i = 0; i < u.length; i++) {
      matrix.addRow(i, u[i], g);
    }
    for (int j : support) {
      g[j] *= map.scales()[j];
    }
  }
}
