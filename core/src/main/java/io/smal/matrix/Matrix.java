package io.smal.matrix;

/**
 * A matrix of finite numbers, stored by row.
 *
 * <p>Data can fill most of the memory, so a matrix wraps the arrays that it is given and hands out
 * the same arrays. Do not change them afterwards.
 */
public sealed interface Matrix permits DenseMatrix, SparseMatrix, BlockMatrix {
  /**
   * Wraps rows of equal length.
   *
   * @throws IllegalArgumentException if there is no row, the rows are ragged, or an entry is not
   *     finite
   */
  static DenseMatrix of(double[]... rows) {
    return DenseMatrix.checked(rows);
  }

  /** As {@link #of(double[][])}, in half the memory. All sums are still taken in double. */
  static DenseMatrix of(float[]... rows) {
    return DenseMatrix.checked(rows);
  }

  /** Returns the number of rows. */
  int rows();

  /** Returns the number of columns. */
  int columns();

  /** Returns the number of stored entries. */
  long entries();

  /** Returns one entry. */
  double get(int row, int column);

  /** Returns the product of one row with the first {@link #columns()} entries of x. */
  double dotRow(int row, double[] x);

  /** Adds a multiple of one row to the first {@link #columns()} entries of the target. */
  void addRow(int row, double factor, double[] target);

  /** Returns a view of the given rows, which shares this matrix's storage. */
  Matrix selectRows(int... rows);

  /** Returns a copy of the given columns, which must be in increasing order. */
  Matrix selectColumns(int... columns);
}
