package io.smal.internal.inner.barrier;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Vectors;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;

/** Compressed sparse rows, with increasing indices. Their values may change between steps. */
final class SparseRows implements RowMap {
  final int[] starts;
  final int[] indices;
  final double[] values;

  SparseRows(int[] starts, int[] indices, double[] values) {
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Returns the nonzeros of a map with its signs, scales, shift and intercept. */
  static SparseRows of(AffineMap map) {
    Matrix matrix = map.matrix();
    boolean shifted = map.intercept() >= 0 && Vectors.length(map.shift()) > 0;
    SparseMatrix sparse = !shifted && matrix instanceof SparseMatrix stored ? stored : null;
    long most = sparse == null ? (long) map.rows() * matrix.columns() : matrix.entries();
    int[] starts = new int[map.rows() + 1];
    int[] indices = new int[Math.toIntExact(most + (map.intercept() < 0 ? 0 : map.rows()))];
    double[] values = new double[indices.length];
    int count = 0;
    for (int i = 0; i < map.rows(); i++) {
      int end = sparse == null ? matrix.columns() : sparse.end(i);
      for (int k = sparse == null ? 0 : sparse.start(i); k < end; k++) {
        int j = sparse == null ? k : sparse.indices()[k];
        double entry = sparse == null ? matrix.get(i, k) - map.shift()[k] : sparse.values()[k];
        if (entry * map.scales()[j] != 0) {
          indices[count] = j;
          values[count++] = map.signs()[i] * entry * map.scales()[j];
        }
      }
      if (map.intercept() >= 0) {
        indices[count] = map.intercept();
        values[count++] = map.signs()[i];
      }
      starts[i + 1] = count;
    }
    return new SparseRows(starts, indices, values);
  }

  /** Returns rows of zeros with the given increasing indices. */
  static SparseRows withPattern(List<int[]> rows) {
    int[] starts = new int[rows.size() + 1];
    Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + rows.get(i - 1).length);
    int[] indices = rows.stream().flatMapToInt(Arrays::stream).toArray();
    return new SparseRows(starts, indices, new double[indices.length]);
  }

  @Override
  public int rows() {
    return starts.length - 1;
  }

  @Override
  public long entries() {
    return starts[rows()];
  }

  /** Returns the most entries in a row. */
  int longest() {
    int longest = 0;
    for (int i = 0; i < rows(); i++) {
      longest = Math.max(longest, starts[i + 1] - starts[i]);
    }
    return longest;
  }

  /** Returns the most that moving one variable by its size changes each row, or 1 if nothing. */
  double[] units(double[] sizes) {
    double[] units = new double[rows()];
    for (int i = 0; i < units.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        units[i] = Math.max(units[i], Math.abs(values[k]) * sizes[indices[k]]);
      }
      units[i] = units[i] > 0 ? units[i] : 1;
    }
    return units;
  }

  @Override
  public void multiply(double[] x, double[] z) {
    for (int i = 0, k = 0; i < z.length; i++) {
      double sum = 0;
      for (int end = starts[i + 1]; k < end; k++) {
        sum += values[k] * x[indices[k]];
      }
      z[i] = sum;
    }
  }

  @Override
  public void addTransposed(double[] y, double[] g) {
    for (int i = 0, k = 0; i < y.length; i++) {
      double factor = y[i];
      for (int end = starts[i + 1]; k < end; k++) {
        g[indices[k]] += factor * values[k];
      }
    }
  }

  @Override
  public void addGram(double[] weights, double[][] lower) {
    for (int i = 0; i < weights.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        double height = weights[i] * values[k];
        double[] row = lower[indices[k]];
        for (int l = starts[i]; l <= k; l++) {
          row[indices[l]] += height * values[l];
        }
      }
    }
  }

  @Override
  public SparseRows explicit() {
    return this;
  }

  @Override
  public int[] support() {
    return Arrays.stream(indices, 0, starts[rows()]).sorted().distinct().toArray();
  }
}
