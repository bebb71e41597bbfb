package io.smal.internal.inner.barrier;

/**
 * A factor of Newton's matrix. Equations that it does not keep are eliminated first, which adds
 * {@code A' diag(1 / compliance) A} to the variables' part.
 */
interface Factor {
  /** Returns rough nanoseconds for forming the factor and solving with it. */
  double cost();

  /** Returns rough nanoseconds for one more solve. */
  double solveCost();

  boolean keeps(int equations);

  /**
   * Factors the matrix with the given diagonal and compliances, and returns whether it could.
   *
   * @param inflation the share by which the variables' diagonal is raised against rounding
   */
  boolean factor(double[] diagonal, double[][] compliances, double inflation);

  /** Overwrites the right sides of the variables, and of the kept equations, with the solution. */
  void solve(double[] top, double[][] rows);
}
