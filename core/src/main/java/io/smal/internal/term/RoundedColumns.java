package io.smal.internal.term;

import io.smal.internal.backend.AffineMap;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarBackend;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/**
 * Copies some columns of a map as floats, which halves what a pass reads. They are centred and
 * scaled first, and the offsets take up the rounding error at a given point, so that the copy is
 * exact there and errs by about 1e-8 of the move from it. The columns keep their exact means, so an
 * intercept that was optimal stays so.
 */
final class RoundedColumns {
  private RoundedColumns() {}

  /** Returns a function of the given increasing variables, for a dense matrix of doubles. */
  static LocalRows of(LocalRows rows, int[] variables, double[] x, Engine engine) {
    AffineMap map = rows.map();
    Moments moments = rows.moments();
    DenseMatrix matrix = (DenseMatrix) map.matrix();
    int[] columns = Maps.below(variables, matrix.columns());
    double[] shift = Maps.pick(map.shift(), columns);
    double[] units = new double[columns.length];
    double[] factors = new double[columns.length];
    double[] means = new double[columns.length];
    double[] moves = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      int j = columns[k];
      double mean = moments.means()[j] - shift[k] * map.scales()[j];
      units[k] = Math.sqrt(moments.variances()[j] + mean * mean);
      factors[k] = units[k] > 0 ? map.scales()[j] / units[k] : 0;
      means[k] = units[k] > 0 ? mean / units[k] : 0;
      moves[k] = units[k] * x[j];
    }
    float[][] rounded = new float[matrix.rows()][];
    double[] offsets = map.offsets().clone();
    engine.backend().inParallel(
        rounded.length,
        i -> {
          rounded[i] = new float[columns.length];
          double[] row = matrix.doubleRow(i);
          double error = 0;
          for (int k = 0; k < columns.length; k++) {
            double entry = factors[k] * (row[columns[k]] - shift[k]);
            rounded[i][k] = (float) entry;
            error += (entry - rounded[i][k]) * moves[k];
          }
          offsets[i] += map.signs()[i] * error;
        });
    Matrix narrow = Matrix.of(rounded);
    Products products = engine.backend().load(narrow);
    double[] weights = rows.smoother().weights;
    double[] drift = new double[columns.length];
    int intercept = map.intercept() < 0 ? -1 : Arrays.binarySearch(variables, map.intercept());
    if (intercept >= 0) {
      products.multiplyTransposed(weights, drift);
      Arrays.setAll(drift, k -> drift[k] / moments.weight() - means[k]);
      double total = ScalarBackend.dot(drift, moves, drift.length);
      Arrays.setAll(offsets, i -> offsets[i] + map.signs()[i] * total);
    }
    AffineMap copy = new AffineMap(narrow, units, drift, intercept, map.signs(), offsets);
    return new LocalRows(new LocalSource(rows.atom(), copy, weights), engine, products);
  }
}
