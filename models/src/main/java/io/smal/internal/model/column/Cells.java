package io.smal.internal.model.column;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/** Visits the cells of a row that are not zero, however it is stored. */
final class Cells {
  /** Receives a cell. */
  interface Visitor {
    void visit(int column, double value);
  }

  private Cells() {}

  static void ofRow(Matrix matrix, int row, Visitor visitor) {
    if (matrix instanceof SparseMatrix sparse) {
      for (int k = sparse.start(row); k < sparse.end(row); k++) {
        visitNonzero(sparse.indices()[k], sparse.values()[k], visitor);
      }
    } else {
      for (int j = 0; j < matrix.columns(); j++) {
        visitNonzero(j, matrix.get(row, j), visitor);
      }
    }
  }

  private static void visitNonzero(int column, double value, Visitor visitor) {
    if (value != 0) {
      visitor.visit(column, value);
    }
  }

  /** Returns all of a row's entries: in its own storage, or else in the buffer. */
  static double[] denseRow(Matrix matrix, int i, double[] buffer) {
    if (matrix instanceof DenseMatrix dense && !dense.isSinglePrecision()) {
      return dense.doubleRow(i);
    }
    Arrays.fill(buffer, 0);
    matrix.addRow(i, 1, buffer);
    return buffer;
  }
}
