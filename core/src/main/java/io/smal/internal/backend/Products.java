package io.smal.internal.backend;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The passes over one loaded matrix M.
 *
 * <p>Arrays indexed by column may be longer than M is wide: the rest is neither read nor written.
 * No output may alias an input. Results repeat bit for bit at any thread count, and the first three
 * operations allocate nothing.
 */
public interface Products extends AutoCloseable {
  /** Turns products into coefficients. It is called on disjoint ranges, from any thread. */
  interface RowMap {
    /** Reads z and writes u on the given rows. It may overwrite z there. */
    void apply(int from, int to);
  }

  /** z = M x. */
  void multiply(double[] x, double[] z);

  /** g = M' u. Rows where u is zero need not be read. */
  void multiplyTransposed(double[] u, double[] g);

  /** z = M x, u = map(z), g = M' u, reading M once if the engine can. */
  default void sweep(double[] x, double[] z, RowMap map, double[] u, double[] g) {
    multiply(x, z);
    map.apply(0, z.length);
    multiplyTransposed(u, g);
  }

  /** {@code z[k] = M x[k]} for each vector of x, reading M once for many if the engine can. */
  default void multiplyBlock(double[][] x, double[][] z) {
    for (int k = 0; k < x.length; k++) {
      multiply(x[k], z[k]);
    }
  }

  /** {@code g[k] = M' u[k]} for each vector of u, reading M once for many if the engine can. */
  default void multiplyTransposedBlock(double[][] u, double[][] g) {
    for (int k = 0; k < u.length; k++) {
      multiplyTransposed(u[k], g[k]);
    }
  }

  /**
   * As {@link #multiplyTransposedBlock}, into vectors of zeros. A device may leave the zeros where
   * a screen allows, and only a device asks for the screens. Each has an equal share of the
   * vectors, whose products it reads end to end.
   */
  default void screenTransposedBlock(double[][] u, double[][] g, Supplier<List<Screen>> screens) {
    multiplyTransposedBlock(u, g);
  }

  /** Copies column {@code columns[k]} to the start of {@code into[k]}. Any order will do. */
  default void copyColumns(int[] columns, double[][] into) {
    int[] sorted = Arrays.stream(columns).sorted().distinct().toArray();
    Matrix picked = selectColumns(sorted);
    for (int k = 0; k < columns.length; k++) {
      int column = Arrays.binarySearch(sorted, columns[k]);
      for (int i = 0; i < picked.rows(); i++) {
        into[k][i] = picked.get(i, column);
      }
    }
  }

  /**
   * For each column, {@code sums = sum w (m - shift)} and {@code squares = sum w (m - shift)^2}. A
   * dense matrix subtracts the shift before squaring, so that a large mean costs no digits.
   */
  void moments(double[] weights, double[] shift, double[] sums, double[] squares);

  /**
   * With B the given columns of M, each less its shift, overwrites {@code lower} with the lower
   * triangle of {@code B' diag(w) B} and {@code sums} with {@code B' w}.
   *
   * @param weights not negative, and often mostly zero: those rows should cost nothing
   * @param columns in increasing order
   * @param shift one for each of the given columns, treated as in {@link #moments}
   * @param lower row k has at least k + 1 entries; those past the diagonal may be overwritten
   */
  void gram(double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums);

  /** Returns what {@link Matrix#selectColumns} does. */
  Matrix selectColumns(int[] columns);

  /** Releases the device's copy. */
  @Override
  default void close() {}
}
