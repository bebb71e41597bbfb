package io.smal.internal.nd4j;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarProducts;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.bytedeco.javacpp.DoublePointer;

/** A dense matrix copied into panels of rows. Floats are widened: BLAS would sum them as floats. */
final class Nd4jProducts implements Products {
  /** How many rows one call of syrk takes. */
  private static final int GRAM_ROWS = 256;

  private final DenseMatrix matrix;
  private final Consumer<Products> onClose;
  private final int height;
  private final List<Block> panels = new ArrayList<>();
  private final Block byRow;
  private final Block byColumn;

  Nd4jProducts(DenseMatrix matrix, int panelEntries, Consumer<Products> onClose) {
    this.matrix = matrix;
    this.onClose = onClose;
    height = Math.max(1, Math.min(panelEntries / matrix.columns(), matrix.rows()));
    byRow = new Block(1, height);
    byColumn = new Block(1, matrix.columns());
    try {
      for (int first = 0; first < matrix.rows(); first += height) {
        panels.add(copyPanel(first));
      }
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  private Block copyPanel(int first) {
    Block panel = new Block(Math.min(height, matrix.rows() - first), matrix.columns());
    double[] row = new double[panel.columns];
    for (int i = 0; i < panel.rows; i++) {
      Arrays.fill(row, 0);
      matrix.addRow(first + i, 1, row);
      panel.write(i, row, 0, row.length);
    }
    return panel;
  }

  @Override
  public void multiply(double[] x, double[] z) {
    byColumn.write(0, x, 0, matrix.columns());
    for (int k = 0; k < panels.size(); k++) {
      gemv(CblasNoTrans, panels.get(k), byColumn, 0, byRow);
      byRow.read(0, z, k * height, panels.get(k).rows);
    }
  }

  @Override
  public void multiplyTransposed(double[] u, double[] g) {
    for (int k = 0; k < panels.size(); k++) {
      byRow.write(0, u, k * height, panels.get(k).rows);
      gemv(CblasTrans, panels.get(k), byRow, k == 0 ? 0 : 1, byColumn);
    }
    byColumn.read(0, g, 0, matrix.columns());
  }

  /** {@code y = op(a) x + keep y}. */
  private static void gemv(int op, Block a, Block x, double keep, Block y) {
    cblas_dgemv(
        CblasRowMajor, op, a.rows, a.columns, 1, a.at(0), a.columns, x.at(0), 1, keep, y.at(0), 1);
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    new ScalarProducts(matrix).moments(weights, shift, sums, squares);
  }

  /** As {@code P' P} with {@code P = diag(sqrt w) [B 1]}, whose last row is {@code B' w}. */
  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    int order = columns.length;
    double[] line = new double[order + 1];
    try (Block packed = new Block(GRAM_ROWS, order + 1);
        Block square = new Block(order + 1, order + 1)) {
      int filled = 0;
      for (int i = 0; i < matrix.rows(); i++) {
        if (weights[i] != 0) {
          line[order] = Math.sqrt(weights[i]);
          for (int a = 0; a < order; a++) {
            line[a] = line[order] * (matrix.get(i, columns[a]) - shift[a]);
          }
          packed.write(filled++, line, 0, line.length);
        }
        if (filled == GRAM_ROWS || (filled > 0 && i == matrix.rows() - 1)) {
          addSquare(packed.at(0), filled, square);
          filled = 0;
        }
      }
      for (int a = 0; a < order; a++) {
        square.read(a, lower[a], 0, a + 1);
      }
      square.read(order, sums, 0, order);
    }
  }

  private static void addSquare(DoublePointer packed, int rows, Block square) {
    int order = square.rows;
    cblas_dsyrk(
        CblasRowMajor,
        CblasLower,
        CblasTrans,
        order,
        rows,
        1,
        packed,
        order,
        1,
        square.at(0),
        order);
  }

  @Override
  public Matrix selectColumns(int[] columns) {
    return matrix.selectColumns(columns);
  }

  @Override
  public void close() {
    panels.forEach(Block::close);
    byRow.close();
    byColumn.close();
    onClose.accept(this);
  }
}
