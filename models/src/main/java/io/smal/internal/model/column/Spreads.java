package io.smal.internal.model.column;

import io.smal.Session;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;

/** The weighted spreads of the columns, from one pass over the stored entries. */
public final class Spreads {
  // Measuring from one of the rows keeps the digits of a large mean, and a constant exact.
  private final double[] origin;
  private final double[] sums;
  private final double[] squares;

  private Spreads(int columns) {
    origin = new double[columns];
    sums = new double[columns];
    squares = new double[columns];
  }

  public static double[] of(DataSet data) {
    return of(data, Optional.empty());
  }

  /** A session's backend reads dense data faster, and may hold it on a GPU. */
  public static double[] of(DataSet data, Optional<Session> session) {
    double[] weights = data.weights();
    int[] rows = Vectors.where(weights.length, i -> weights[i] > 0);
    double total = Arrays.stream(weights).sum();
    Spreads moments = new Spreads(data.columns());
    data.features().addRow(rows[0], 1, moments.origin);
    if (data.features() instanceof SparseMatrix sparse) {
      moments.addSparse(sparse, rows, weights, total);
    } else if (session.isPresent()) {
      double[][] found = session.get().moments(data.features(), weights, moments.origin);
      System.arraycopy(found[0], 0, moments.sums, 0, data.columns());
      System.arraycopy(found[1], 0, moments.squares, 0, data.columns());
    } else {
      moments.addDense(data.features(), rows, weights);
    }
    double[] spreads = new double[data.columns()];
    for (int j = 0; j < spreads.length; j++) {
      double shift = moments.sums[j] / total;
      double variance = moments.squares[j] / total - shift * shift;
      spreads[j] = of(moments.origin[j] + shift, variance);
    }
    return spreads;
  }

  /** Returns a column's standard deviation, or if it is constant its size, or 1 if it is zero. */
  public static double of(double mean, double variance) {
    return variance > 0 ? Math.sqrt(variance) : mean != 0 ? Math.abs(mean) : 1;
  }

  private void add(int column, double value, double weight) {
    double distance = value - origin[column];
    sums[column] += weight * distance;
    squares[column] += weight * distance * distance;
  }

  private void addDense(Matrix matrix, int[] rows, double[] weights) {
    double[] buffer = new double[origin.length];
    for (int i : rows) {
      addRow(Cells.denseRow(matrix, i, buffer), weights[i], origin, sums, squares);
    }
  }

  /** It reads no field, which would keep C2 from vectorising the loop. */
  private static void addRow(
      double[] row, double weight, double[] origin, double[] sums, double[] squares) {
    for (int j = 0; j < row.length; j++) {
      double distance = row[j] - origin[j];
      sums[j] += weight * distance;
      squares[j] += weight * distance * distance;
    }
  }

  private void addSparse(SparseMatrix matrix, int[] rows, double[] weights, double total) {
    int[] stored = new int[origin.length];
    double[] storedWeight = new double[origin.length];
    for (int i : rows) {
      for (int k = matrix.start(i); k < matrix.end(i); k++) {
        int j = matrix.indices()[k];
        add(j, matrix.values()[k], weights[i]);
        stored[j]++;
        storedWeight[j] += weights[i];
      }
    }
    for (int j = 0; j < origin.length; j++) {
      if (stored[j] < rows.length) {
        add(j, 0, total - storedWeight[j]);
      }
    }
  }
}
