package io.smal;

/**
 * A user's function {@code h(z) = max <u, z>} over u in a bounded convex set U. Every norm is one,
 * with U the dual ball. The solver smooths it around the last u, as it does its own functions. Its
 * methods are called from one thread at a time.
 */
public interface SupportFunction {
  /** Returns h(z), without changing z. */
  double value(double[] z);

  /** Overwrites a point with the nearest point of U. */
  void project(double[] u);
}
