package io.smal.internal.backend;

import io.smal.internal.linalg.Vectors;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/** The passes in plain loops on one thread: the reference for every other backend. */
public final class ScalarProducts implements Products {
  private final Matrix matrix;

  public ScalarProducts(Matrix matrix) {
    this.matrix = matrix;
  }

  @Override
  public void multiply(double[] x, double[] z) {
    for (int i = 0; i < matrix.rows(); i++) {
      z[i] = matrix.dotRow(i, x);
    }
  }

  @Override
  public void multiplyTransposed(double[] u, double[] g) {
    Arrays.fill(g, 0, matrix.columns(), 0);
    for (int i = 0; i < matrix.rows(); i++) {
      if (u[i] != 0) {
        matrix.addRow(i, u[i], g);
      }
    }
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    int columns = matrix.columns();
    Arrays.fill(sums, 0, columns, 0);
    Arrays.fill(squares, 0, columns, 0);
    if (matrix instanceof SparseMatrix sparse) {
      sparseMoments(sparse, weights, shift, sums, squares);
      return;
    }
    // Memory delivers two long streams of rows faster than one.
    int[] rows = Vectors.support(weights, matrix.rows());
    double[][] buffers = new double[2][((DenseMatrix) matrix).isSinglePrecision() ? columns : 0];
    for (int r = 0, half = (rows.length + 1) / 2; r < half; r++) {
      int other = rows[r + half < rows.length ? r + half : r];
      double[] a = denseRow(rows[r], buffers[0]);
      double[] b = denseRow(other, buffers[1]);
      double ofB = other == rows[r] ? 0 : weights[other];
      addMoments(a, weights[rows[r]], b, ofB, shift, sums, squares);
    }
  }

  /** Returns a row's own storage or, if that holds floats, a copy in the buffer. */
  private double[] denseRow(int row, double[] buffer) {
    DenseMatrix dense = (DenseMatrix) matrix;
    if (!dense.isSinglePrecision()) {
      return dense.doubleRow(row);
    }
    float[] entries = dense.floatRow(row);
    for (int j = 0; j < entries.length; j++) {
      buffer[j] = entries[j];
    }
    return buffer;
  }

  private static void addMoments(
      double[] a,
      double ofA,
      double[] b,
      double ofB,
      double[] shift,
      double[] sums,
      double[] squares) {
    // Two loops, because C2 vectorises only short ones.
    for (int j = 0; j < a.length; j++) {
      sums[j] += ofA * (a[j] - shift[j]) + ofB * (b[j] - shift[j]);
    }
    for (int j = 0; j < a.length; j++) {
      double first = a[j] - shift[j];
      double second = b[j] - shift[j];
      squares[j] += ofA * first * first + ofB * second * second;
    }
  }

  private static void sparseMoments(
      SparseMatrix matrix, double[] weights, double[] shift, double[] sums, double[] squares) {
    double total = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      total += weights[i];
      for (int k = matrix.start(i); k < matrix.end(i); k++) {
        double weighted = weights[i] * matrix.values()[k];
        sums[matrix.indices()[k]] += weighted;
        squares[matrix.indices()[k]] += weighted * matrix.values()[k];
      }
    }
    for (int j = 0; j < matrix.columns(); j++) {
      squares[j] += shift[j] * (shift[j] * total - 2 * sums[j]);
      sums[j] -= shift[j] * total;
    }
  }

  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    for (int a = 0; a < columns.length; a++) {
      Arrays.fill(lower[a], 0, a + 1, 0);
      sums[a] = 0;
    }
    if (matrix instanceof SparseMatrix sparse) {
      SparseMatrix picked =
          columns.length == sparse.columns() ? sparse : sparse.selectColumns(columns);
      sparseGram(picked, weights, shift, lower, sums);
      return;
    }
    double[] row = new double[columns.length];
    for (int i = 0; i < matrix.rows(); i++) {
      for (int a = 0; weights[i] != 0 && a < columns.length; a++) {
        row[a] = matrix.get(i, columns[a]) - shift[a];
        double weighted = weights[i] * row[a];
        double[] target = lower[a];
        sums[a] += weighted;
        for (int b = 0; b <= a; b++) {
          target[b] += weighted * row[b];
        }
      }
    }
  }

  private static void sparseGram(
      SparseMatrix matrix, double[] weights, double[] shift, double[][] lower, double[] sums) {
    int[] indices = matrix.indices();
    double[] values = matrix.values();
    double total = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      total += weights[i];
      for (int k = matrix.start(i); weights[i] != 0 && k < matrix.end(i); k++) {
        double weighted = weights[i] * values[k];
        sums[indices[k]] += weighted;
        for (int l = matrix.start(i); l <= k; l++) {
          lower[indices[k]][indices[l]] += weighted * values[l];
        }
      }
    }
    for (int a = matrix.columns() - 1; a >= 0; a--) {
      for (int b = 0; b <= a; b++) {
        lower[a][b] += shift[a] * (shift[b] * total - sums[b]) - shift[b] * sums[a];
      }
      sums[a] -= shift[a] * total;
    }
  }

  @Override
  public Matrix selectColumns(int[] columns) {
    return matrix.selectColumns(columns);
  }
}
