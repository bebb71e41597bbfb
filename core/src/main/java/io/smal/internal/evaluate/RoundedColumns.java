package io.smal.internal.evaluate;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Copies of some columns of a dense map as floats, which halves what a pass reads.
 *
 * <p>The columns are centred and scaled before they are rounded. They keep their exact means, so an
 * intercept that was optimal stays so. The offsets take up the error at the current point, so a
 * copy is exact there, and errs by about 1e-8 of the move from it.
 */
final class RoundedColumns {
  private final AffineMap map;
  private final Products whole;
  private final Moments moments;
  private final Engine engine;

  // The last copy. The next one shares most of its columns, and reads them far faster from here.
  private int[] lastColumns = {};
  private float[][] last = {};

  RoundedColumns(LinearPart linear, Moments moments, Engine engine) {
    map = linear.map();
    whole = linear.products();
    this.moments = moments;
    this.engine = engine;
  }

  /** Returns the definition's function of the given increasing variables, with the image z at x. */
  LocalEvaluator restrict(LocalTerm definition, int[] variables, double[] x, double[] z) {
    int[] columns = Maps.below(variables, map.matrix().columns());
    double[] units = new double[columns.length];
    Arrays.setAll(units, k -> Math.hypot(mean(columns[k]), spread(columns[k])));
    double[] factors = new double[columns.length];
    Arrays.setAll(factors, k -> units[k] > 0 ? map.scales()[columns[k]] / units[k] : 0);
    Matrix matrix = round(columns, factors);
    Submatrix part =
        new Submatrix(Maps.range(map.rows()), columns, Maps.pick(map.shift(), columns), factors);
    Products products = engine.backend().load(matrix, whole, part);

    double[] shift = new double[columns.length];
    int intercept = map.intercept() < 0 ? -1 : Arrays.binarySearch(variables, map.intercept());
    if (intercept >= 0) {
      products.multiplyTransposed(definition.weights(), shift);
      Arrays.setAll(
          shift, k -> units[k] > 0 ? shift[k] / moments.weight() - mean(columns[k]) / units[k] : 0);
    }
    double[] offsets = new double[z.length];
    AffineMap copy = new AffineMap(matrix, units, shift, intercept, map.signs(), offsets);
    double[] linear = new double[z.length];
    new LinearPart(copy, products, engine).apply(Maps.pick(x, variables), 0, linear);
    Arrays.setAll(offsets, i -> z[i] - linear[i]);
    return new LocalEvaluator(
        new LocalTerm(definition.atom(), copy, definition.weights()), engine, products);
  }

  /** Centring turns a constant column's scale to zero, and leaves its moments as they were. */
  private double mean(int column) {
    double scale = map.scales()[column];
    return scale == 0 ? 0 : moments.means()[column] - map.shift()[column] * scale;
  }

  private double spread(int column) {
    return Math.sqrt(moments.variances()[column]);
  }

  private Matrix round(int[] columns, double[] factors) {
    int[] earlier = new int[columns.length];
    Arrays.setAll(earlier, k -> Arrays.binarySearch(lastColumns, columns[k]));
    int[] kept = IntStream.range(0, columns.length).filter(k -> earlier[k] >= 0).toArray();
    int[] fresh = IntStream.range(0, columns.length).filter(k -> earlier[k] < 0).toArray();
    float[][] rounded = new float[map.rows()][];
    IntConsumer copyRow =
        i -> {
          float[] target = new float[columns.length];
          double[] row = ((DenseMatrix) map.matrix()).doubleRow(i);
          for (int k : kept) {
            target[k] = last[i][earlier[k]];
          }
          for (int k : fresh) {
            target[k] = (float) (factors[k] * (row[columns[k]] - map.shift()[columns[k]]));
          }
          rounded[i] = target;
        };
    engine.backend().inParallel(rounded.length, copyRow);
    engine.count((double) rounded.length * columns.length);
    lastColumns = columns;
    last = rounded;
    return Matrix.of(rounded);
  }
}
