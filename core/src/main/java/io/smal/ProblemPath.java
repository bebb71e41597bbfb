package io.smal;

/**
 * Problems in the same variables, each of which starts from the solution before it. A {@link
 * Session} that is given a whole path can solve several of its problems in one pass over the data.
 * It calls these methods on its own thread.
 */
public interface ProblemPath {
  /** Returns the number of problems. */
  int size();

  /** Returns the point from which the first problem starts. */
  double[] start();

  /** Returns a problem. Each is asked for once and in order, but ahead of earlier solutions. */
  Problem problem(int index);

  /** Takes each solution in order, and returns whether the path should go on. */
  boolean accept(int index, Solution solution);
}
