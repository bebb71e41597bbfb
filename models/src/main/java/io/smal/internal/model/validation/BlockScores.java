package io.smal.internal.model.validation;

import io.smal.Session;
import io.smal.matrix.Matrix;
import java.util.BitSet;

/** The products of a matrix with many sparse vectors, as one block product on their columns. */
public final class BlockScores {
  private BlockScores() {}

  /** Returns the product with each vector, given by its columns and its values there. */
  public static double[][] of(Matrix matrix, int[][] supports, double[][] values, Session session) {
    BitSet used = new BitSet();
    for (int[] support : supports) {
      for (int j : support) {
        used.set(j);
      }
    }
    if (used.isEmpty()) {
      return new double[supports.length][matrix.rows()];
    }
    // A copy of most of the columns would not repay its time and memory.
    if (2L * used.cardinality() > matrix.columns()) {
      used.set(0, matrix.columns());
    }
    int[] columns = used.stream().toArray();
    int[] places = new int[matrix.columns()];
    for (int place = 0; place < columns.length; place++) {
      places[columns[place]] = place;
    }
    double[][] block = new double[supports.length][columns.length];
    for (int v = 0; v < supports.length; v++) {
      for (int k = 0; k < supports[v].length; k++) {
        block[v][places[supports[v][k]]] = values[v][k];
      }
    }
    return session.multiply(matrix, columns, block);
  }
}
