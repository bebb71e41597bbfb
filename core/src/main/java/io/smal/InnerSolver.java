package io.smal;

/** What minimises the smoothed augmented Lagrangian in each epoch. */
public enum InnerSolver {
  /** Whichever is expected to cost less, with a change to Newton if AG proves slow. */
  AUTO,
  /** Accelerated gradient steps: any size, any sparse matrix, any user's function. */
  AG,
  /**
   * Semismooth Newton steps: small problems, working sets, and large ones with few rows of data.
   */
  NEWTON
}
