package io.smal.model;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The product and the distance of one loaded row with each row of a matrix. Differences are taken
 * before they are squared, to keep the digits of rows that lie far from the origin.
 */
final class Similarity {
  private final Matrix others;
  private final double[] loaded;

  /** The first {@code count} entries are the loaded row's nonzero columns, in increasing order. */
  private final int[] nonzero;

  private int count;
  private double product;
  private double squaredDistance;

  Similarity(Matrix others) {
    this.others = others;
    loaded = new double[others.columns()];
    nonzero = new int[others.columns()];
  }

  /** Loads a row, whose columns map to those of the other rows, or to -1 to be left out. */
  void load(Matrix data, int row, IntUnaryOperator columns) {
    while (count > 0) {
      loaded[nonzero[--count]] = 0;
    }
    if (data instanceof SparseMatrix sparse) {
      for (int k = sparse.start(row); k < sparse.end(row); k++) {
        put(columns.applyAsInt(sparse.indices()[k]), sparse.values()[k]);
      }
    } else {
      for (int j = 0; j < data.columns(); j++) {
        put(columns.applyAsInt(j), data.get(row, j));
      }
    }
    Arrays.sort(nonzero, 0, count);
  }

  private void put(int column, double value) {
    if (column >= 0 && value != 0) {
      loaded[column] = value;
      nonzero[count++] = column;
    }
  }

  /** Measures the loaded row against one of the others. */
  void compare(int other) {
    if (others instanceof SparseMatrix sparse) {
      compareSparse(sparse, other);
    } else {
      compareDense((DenseMatrix) others, other);
    }
  }

  private void compareDense(DenseMatrix dense, int row) {
    double products = 0;
    double squares = 0;
    for (int j = 0; j < loaded.length; j++) {
      double z = dense.get(row, j);
      products += loaded[j] * z;
      squares += (loaded[j] - z) * (loaded[j] - z);
    }
    product = products;
    squaredDistance = squares;
  }

  /** Merges the two rows' columns, and so adds the same terms in the same order as a dense row. */
  private void compareSparse(SparseMatrix sparse, int row) {
    double products = 0;
    double squares = 0;
    for (int mine = 0, theirs = sparse.start(row), end = sparse.end(row);
        mine < count || theirs < end; ) {
      int myColumn = mine < count ? nonzero[mine] : Integer.MAX_VALUE;
      int theirColumn = theirs < end ? sparse.indices()[theirs] : Integer.MAX_VALUE;
      double x = myColumn <= theirColumn ? loaded[nonzero[mine++]] : 0;
      double z = theirColumn <= myColumn ? sparse.values()[theirs++] : 0;
      products += x * z;
      squares += (x - z) * (x - z);
    }
    product = products;
    squaredDistance = squares;
  }

  /** Returns a kernel's value for the last comparison. */
  double under(Kernel kernel) {
    return kernel.value(product, squaredDistance);
  }
}
