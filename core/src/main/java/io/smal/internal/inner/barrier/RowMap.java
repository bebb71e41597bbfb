package io.smal.internal.inner.barrier;

/** A matrix A in Newton's system. Vectors in the variables may be longer than it is wide. */
interface RowMap {
  int rows();

  /** Returns the entries that a product reads. */
  long entries();

  /** z = A x. */
  void multiply(double[] x, double[] z);

  /** g += A'y. */
  void addTransposed(double[] y, double[] g);

  /** Adds {@code A' diag(weights) A} to a lower triangle. */
  void addGram(double[] weights, double[][] lower);

  /** Returns the entries as they now are. */
  SparseRows explicit();

  /** Returns the increasing variables that it may read. */
  int[] support();
}
