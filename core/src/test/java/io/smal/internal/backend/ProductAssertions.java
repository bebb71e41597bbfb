package io.smal.internal.backend;

import static io.smal.internal.backend.TestVectors.SPARE;
import static io.smal.internal.backend.TestVectors.dirty;
import static io.smal.internal.backend.TestVectors.dirtyTriangle;
import static io.smal.internal.backend.TestVectors.normal;
import static io.smal.internal.backend.TestVectors.selections;
import static io.smal.internal.backend.TestVectors.spared;
import static io.smal.internal.backend.TestVectors.weightings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Checks a backend's results against their definitions, summed on a plain table. */
final class ProductAssertions {
  /** The error allowed in a sum, relative to the sum of its terms' sizes. */
  private static final double ROUNDING = 1e-13;

  private ProductAssertions() {}

  static void checkMoments(Specimen specimen, Products products, double mean) {
    int columns = specimen.columns();
    double[] shift = spared(Arrays.stream(normal(columns, 6)).map(s -> s + mean).toArray());
    double[][] centred = centred(specimen, IntStream.range(0, columns).toArray(), shift);
    for (double[] w : weightings(specimen.rows())) {
      double[] sums = dirty(columns + SPARE);
      double[] squares = dirty(columns + SPARE);
      products.moments(w, shift, sums, squares);
      for (int j = 0; j < columns; j++) {
        double[] column = centred[j];
        assertSum(specimen, "sums", sums[j], w.length, i -> w[i] * column[i]);
        assertSum(specimen, "squares", squares[j], w.length, i -> w[i] * column[i] * column[i]);
      }
      assertSpared(sums);
      assertSpared(squares);
    }
  }

  static void checkGram(Specimen specimen, Products products, double mean) {
    boolean ragged = false;
    for (int[] columns : selections(specimen.columns())) {
      int order = columns.length;
      double[] shift = spared(Arrays.stream(normal(order, 7)).map(s -> s + mean).toArray());
      double[][] centred = centred(specimen, columns, shift);
      for (double[] w : weightings(specimen.rows())) {
        ragged = !ragged;
        double[][] lower = dirtyTriangle(order, ragged);
        double[] sums = dirty(order + SPARE);
        products.gram(w, columns, shift, lower, sums);
        // Past a hundred columns, a stride that is prime to any tile samples the triangle.
        int stride = order < 100 ? 1 : order < 1000 ? 13 : 211;
        for (int a = 0; a < order; a++) {
          double[] left = centred[a];
          assertSum(specimen, "sums", sums[a], w.length, i -> w[i] * left[i]);
          for (int b = a; b >= 0; b -= stride) {
            double[] right = centred[b];
            assertSum(specimen, "gram", lower[a][b], w.length, i -> w[i] * left[i] * right[i]);
          }
        }
        assertSpared(sums);
      }
    }
  }

  static void assertProduct(Specimen specimen, double[] x, double[] z) {
    for (int i = 0; i < specimen.rows(); i++) {
      double[] row = specimen.entries()[i];
      assertSum(specimen, "z", z[i], row.length, j -> row[j] * x[j]);
    }
  }

  static void assertTransposedProduct(Specimen specimen, double[] u, double[] g) {
    for (int j = 0; j < specimen.columns(); j++) {
      int column = j;
      assertSum(specimen, "g", g[j], u.length, i -> u[i] * specimen.entries()[i][column]);
    }
    assertSpared(g);
  }

  private static void assertSum(
      Specimen specimen, String name, double actual, int count, IntToDoubleFunction term) {
    double sum = 0;
    // Sparse storage expands the square, so its rounding follows the shift and not the terms.
    double size = specimen.storage().isSparse() ? count : 0;
    for (int k = 0; k < count; k++) {
      double value = term.applyAsDouble(k);
      sum += value;
      size += Math.abs(value);
    }
    if (!(Math.abs(actual - sum) <= ROUNDING * size)) {
      fail("%s: an entry of %s is %s, not %s", specimen, name, actual, sum);
    }
  }

  private static void assertSpared(double[] values) {
    assertThat(Arrays.copyOfRange(values, values.length - SPARE, values.length))
        .as("the entries past the last column")
        .isEqualTo(dirty(SPARE));
  }

  /** Returns the given columns, one to an array, each less its shift. */
  static double[][] centred(Specimen specimen, int[] columns, double[] shift) {
    double[][] centred = new double[columns.length][specimen.rows()];
    for (int k = 0; k < columns.length; k++) {
      for (int i = 0; i < specimen.rows(); i++) {
        centred[k][i] = specimen.entries()[i][columns[k]] - shift[k];
      }
    }
    return centred;
  }
}
