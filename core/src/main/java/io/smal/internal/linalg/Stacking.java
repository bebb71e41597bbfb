package io.smal.internal.linalg;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Puts matrices and vectors one under another, without rounding. */
public final class Stacking {
  /** With this share of nonzeros, dense products are the faster. */
  private static final double LEAST_DENSITY = 0.5;

  private Stacking() {}

  /** Returns the vectors of some items, end to end. */
  public static <T> double[] vectors(List<T> items, Function<T, double[]> vector) {
    return items.stream().map(vector).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns a copy of all the rows, as wide as the widest. Structure stays sparse. */
  public static Matrix matrices(List<Matrix> matrices) {
    SparseMatrix sparse = nonzeros(matrices);
    if (Maps.isSmall(AffineMap.of(sparse))
        || sparse.entries() < LEAST_DENSITY * sparse.rows() * sparse.columns()) {
      return sparse;
    }
    double[][] rows = new double[sparse.rows()][sparse.columns()];
    for (int i = 0; i < rows.length; i++) {
      sparse.addRow(i, 1, rows[i]);
    }
    return Matrix.of(rows);
  }

  /** Returns a matrix with some more rows below it. It shares the storage of dense doubles. */
  public static Matrix below(Matrix top, double[][] rows) {
    if (rows.length == 0) {
      return top;
    }
    return top instanceof DenseMatrix dense && !dense.isSinglePrecision()
        ? DenseMatrix.stack(dense, Matrix.of(rows))
        : matrices(List.of(top, Matrix.of(rows)));
  }

  private static SparseMatrix nonzeros(List<Matrix> matrices) {
    IntStream.Builder starts = IntStream.builder().add(0);
    IntStream.Builder indices = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int count = 0;
    int width = 0;
    for (Matrix matrix : matrices) {
      width = Math.max(width, matrix.columns());
      AffineMap map = AffineMap.of(matrix);
      for (int i = 0; i < matrix.rows(); i++) {
        Maps.Row row = Maps.row(map, i);
        for (int k = 0; k < row.indices().length; k++) {
          if (row.values()[k] != 0) {
            indices.add(row.indices()[k]);
            values.add(row.values()[k]);
            count = Math.incrementExact(count);
          }
        }
        starts.add(count);
      }
    }
    return SparseMatrix.of(
        width, starts.build().toArray(), indices.build().toArray(), values.build().toArray());
  }
}
