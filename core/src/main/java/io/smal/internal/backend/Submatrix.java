package io.smal.internal.backend;

/**
 * The matrix whose entry (i, k) is {@code factors[k] (M[rows[i], columns[k]] - shift[k])}.
 *
 * @param rows of a sparse matrix, -1 stands for an empty row
 * @param columns in increasing order
 * @param shift this and the factors are empty for an exact copy, as that of a sparse matrix is
 */
public record Submatrix(int[] rows, int[] columns, double[] shift, double[] factors) {
  /** Returns an exact copy. */
  public static Submatrix of(int[] rows, int[] columns) {
    return new Submatrix(rows, columns, new double[0], new double[0]);
  }
}
