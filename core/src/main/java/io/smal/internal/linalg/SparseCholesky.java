package io.smal.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/** The Cholesky factor L of a sparse matrix with a fixed pattern, in an order of least degree. */
public final class SparseCholesky {
  public final double[] diagonal;

  private final int[] order;
  private final int[] rank;

  /** For each variable, its neighbours at the time that it is eliminated, in increasing order. */
  private final int[][] pattern;

  private final double[][] entries;
  private double work;

  private SparseCholesky(int size) {
    diagonal = new double[size];
    order = new int[size];
    rank = new int[size];
    pattern = new int[size][0];
    entries = new double[size][];
  }

  /**
   * Finds the factor's pattern, unless factoring would take more than so many operations.
   *
   * @param cliques sets of variables, each in increasing order, within which all pairs may meet
   */
  public static Optional<SparseCholesky> analyse(int size, List<int[]> cliques, double mostWork) {
    SparseCholesky factor = new SparseCholesky(size);
    for (int c = 0; c < cliques.size() && factor.work <= mostWork; c++) {
      factor.join(cliques.get(c), -1);
    }
    return factor.eliminate(mostWork) ? Optional.of(factor) : Optional.empty();
  }

  private boolean eliminate(double mostWork) {
    PriorityQueue<Long> queue = new PriorityQueue<>();
    for (int v = 0; v < order.length; v++) {
      queue.add(key(v));
    }
    for (int done = 0; done < order.length && work <= mostWork; ) {
      long key = queue.remove();
      int v = (int) key;
      if (entries[v] == null && key == key(v)) {
        rank[v] = done;
        order[done++] = v;
        entries[v] = new double[pattern[v].length];
        join(pattern[v], v);
        for (int neighbour : pattern[v]) {
          queue.add(key(neighbour));
        }
      }
    }
    return work <= mostWork;
  }

  private long key(int variable) {
    return (long) pattern[variable].length << 32 | variable;
  }

  /** Makes the members of a clique neighbours, and takes one variable from their lists. */
  private void join(int[] clique, int leaving) {
    for (int member : clique) {
      int[] own = pattern[member];
      int[] merged = new int[own.length + clique.length];
      int count = 0;
      for (int a = 0, b = 0; a < own.length || b < clique.length; ) {
        boolean fromOwn = b == clique.length || (a < own.length && own[a] <= clique[b]);
        int next = fromOwn ? own[a++] : clique[b++];
        if (next != member && next != leaving && (count == 0 || merged[count - 1] != next)) {
          merged[count++] = next;
        }
      }
      pattern[member] = Arrays.copyOf(merged, count);
      work += count;
    }
  }

  /** Returns about how many operations {@link #factor} takes. */
  public double work() {
    return work;
  }

  /** Returns the number of entries below the diagonal. */
  public double entries() {
    return Arrays.stream(pattern).mapToDouble(column -> column.length).sum();
  }

  public void clear() {
    Arrays.fill(diagonal, 0);
    for (double[] column : entries) {
      Arrays.fill(column, 0);
    }
  }

  /** Adds {@code height a a'}, for a vector on one of the cliques. */
  public void addOuter(double height, int[] indices, double[] values) {
    for (int a = 0; a < indices.length; a++) {
      int v = indices[a];
      diagonal[v] += height * values[a] * values[a];
      for (int b = 0; b < indices.length; b++) {
        if (rank[v] < rank[indices[b]]) {
          entries[v][Arrays.binarySearch(pattern[v], indices[b])] += height * values[a] * values[b];
        }
      }
    }
  }

  /** Adds to an entry on the diagonal, or to one within a clique and to its mirror image. */
  public void add(int row, int column, double value) {
    if (row == column) {
      diagonal[row] += value;
      return;
    }
    int first = rank[row] < rank[column] ? row : column;
    entries[first][Arrays.binarySearch(pattern[first], first == row ? column : row)] += value;
  }

  /** Overwrites the matrix with its factor, and returns whether every pivot was positive. */
  public boolean factor() {
    double[] column = new double[order.length];
    for (int v : order) {
      if (!(diagonal[v] > 0)) {
        return false;
      }
      diagonal[v] = Math.sqrt(diagonal[v]);
      for (int a = 0; a < pattern[v].length; a++) {
        column[pattern[v][a]] = entries[v][a] /= diagonal[v];
      }
      for (int u : pattern[v]) {
        diagonal[u] -= column[u] * column[u];
        for (int b = 0; column[u] != 0 && b < pattern[u].length; b++) {
          entries[u][b] -= column[u] * column[pattern[u][b]];
        }
      }
      for (int u : pattern[v]) {
        column[u] = 0;
      }
    }
    return true;
  }

  /** Overwrites b with {@code L^-1 b}. */
  public void forward(double[] b) {
    for (int v : order) {
      b[v] /= diagonal[v];
      for (int a = 0; a < pattern[v].length; a++) {
        b[pattern[v][a]] -= entries[v][a] * b[v];
      }
    }
  }

  /** The same for each column of a matrix, which has a row for each variable. */
  public void forward(double[][] b) {
    for (int v : order) {
      double[] row = b[v];
      double inverse = 1 / diagonal[v];
      for (int k = 0; k < row.length; k++) {
        row[k] *= inverse;
      }
      for (int a = 0; a < pattern[v].length; a++) {
        double[] later = b[pattern[v][a]];
        double entry = entries[v][a];
        for (int k = 0; entry != 0 && k < row.length; k++) {
          later[k] -= entry * row[k];
        }
      }
    }
  }

  /** Overwrites b with {@code L'^-1 b}. */
  public void backward(double[] b) {
    for (int position = order.length - 1; position >= 0; position--) {
      int v = order[position];
      double rest = b[v];
      for (int a = 0; a < pattern[v].length; a++) {
        rest -= entries[v][a] * b[pattern[v][a]];
      }
      b[v] = rest / diagonal[v];
    }
  }
}
