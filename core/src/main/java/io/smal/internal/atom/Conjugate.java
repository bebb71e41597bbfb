package io.smal.internal.atom;

import io.smal.internal.linalg.Vectors;

/**
 * The convex conjugate h* of an atom, for Fenchel's inequality {@code s h(z) >= <u, z> - s h*(u /
 * s)} at any scale {@code s >= 0}. Its domain U is where h* is finite. A separable atom takes each
 * row with its weight, in the product too.
 *
 * <p>A dual is often known only to lie in a box, which is then given by its middle and its radii.
 */
public interface Conjugate {
  /**
   * The room of a row on an edge of U, as a share of U's width. Crossing that edge needs a larger
   * scale, which lowers the bound, so it moves only when no other row can.
   */
  double EDGE_ROOM = 1e-3;

  /**
   * Beside duals of about one, a smaller dual is set to zero. The rounding error of a correction
   * could change its sign, and it adds nothing to the bound.
   */
  double NEGLIGIBLE = 1e-28;

  /** Overwrites u with a point of U, which is u itself if that lies there. */
  void project(double[] u);

  /** Draws u toward the inside of U, keeping a share of it. */
  default void shrink(double[] u, double share) {
    for (int i = 0; (surroundsZero() || endsAtZero()) && i < u.length; i++) {
      u[i] *= share;
    }
  }

  /** Returns the least scale s for which the box lies in s U, or infinity. */
  double gauge(double[] u, double[] radii);

  /** Returns the most that {@code scale h*(u / scale)} is in a box that lies in scale U. */
  default double value(double[] u, double[] radii, double[] weights, double scale) {
    return 0;
  }

  /** Returns the one scale that u belongs to. It is asked only where h can be negative. */
  default double scale(double[] u) {
    return 1;
  }

  /** Returns whether zero lies inside U, so that every u has a finite gauge. */
  default boolean surroundsZero() {
    return false;
  }

  /** Returns whether a row's dual can reach zero, but cannot change its sign. */
  default boolean endsAtZero() {
    return false;
  }

  /** Returns the same of one row, where only some are so. */
  default boolean endsAtZero(int row) {
    return endsAtZero();
  }

  /** Returns how far each row may move at little cost. This steers, and proves nothing. */
  default double[] room(double[] u) {
    return new double[u.length];
  }

  /** Returns how far all rows may move at once within U, where h* is constant there. */
  default double[] slack(double[] u) {
    return new double[u.length];
  }

  /** Returns the root of the mean square. */
  static double typical(double[] u) {
    return Math.sqrt(Vectors.dot(u, u, u.length) / Math.max(1, u.length));
  }
}
