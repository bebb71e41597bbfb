package io.smal.internal.linalg;

/** A sparse symmetric matrix whose pattern has been analysed, and which can be factored. */
public interface SparseSymmetric {
  /** Returns about how many multiply-adds {@link #factor} takes. */
  double work();

  /** Returns the number of the factor's entries below the diagonal. */
  double entries();

  /** Sets the matrix to zero. */
  void clear();

  /** Adds to an entry on the diagonal, or to one within a clique and to its mirror image. */
  void add(int row, int column, double value);

  /** Returns where an entry off the diagonal is held, once the matrix has been cleared. */
  int place(int row, int column);

  /** As {@link #add}, without the search. */
  void addAt(int place, double value);

  /** Factors the matrix, and returns whether that succeeded. */
  boolean factor(DenseElimination backend);

  /** Overwrites b with the solution of the system that was last factored. */
  void solve(double[] b);
}
