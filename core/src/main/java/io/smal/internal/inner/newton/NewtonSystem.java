package io.smal.internal.inner.newton;

/** A way to solve with the Lagrangian's Hessian plus tau times the metric. */
public interface NewtonSystem {
  /** Returns the variables of the system, in increasing order. */
  int[] variables();

  /**
   * Overwrites b with the solution at the Lagrangian's current point x.
   *
   * @param inflation the share by which the diagonal is raised against rounding
   * @return false if the matrix was not positive definite, which leaves b as it was
   */
  boolean solve(double[] x, double tau, double inflation, double[] b);
}
