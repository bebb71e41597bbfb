package io.smal.internal.inner.barrier;

/** Vectors {@code (head, tail)} of second-order cones: a head for each group of a tail's rows. */
final class Cones {
  final double[] head;
  final double[] tail;
  private final int[] starts;

  Cones(int[] starts) {
    this.starts = starts;
    head = new double[starts.length - 1];
    tail = new double[starts[head.length]];
  }

  /** Returns the product of one group's tails. */
  double tails(int g, Cones other) {
    double sum = 0;
    for (int i = starts[g]; i < starts[g + 1]; i++) {
      sum += tail[i] * other.tail[i];
    }
    return sum;
  }

  double dot(int g, Cones other) {
    return head[g] * other.head[g] + tails(g, other);
  }

  /** Returns how far the head is above the tail's length, and at least its rounding error. */
  double margin(int g) {
    return Math.max(head[g] - Math.sqrt(tails(g, this)), Math.ulp(head[g]));
  }

  /** Returns {@code head^2 - |tail|^2}. */
  double determinant(int g) {
    double margin = margin(g);
    return margin * (2 * head[g] - margin);
  }

  /** Sets one group to {@code (head, a first.tail + b second.tail)}. */
  void set(int g, double newHead, double a, Cones first, double b, Cones second) {
    head[g] = newHead;
    for (int i = starts[g]; i < starts[g + 1]; i++) {
      tail[i] = a * first.tail[i] + b * second.tail[i];
    }
  }

  /**
   * Sets one group to a multiple of v under the hyperbolic rotation that takes (1, 0) to a point of
   * determinant one, or with a sign of -1 under its inverse.
   */
  void setRotated(int g, double factor, Cones point, double sign, Cones v) {
    double along = sign * point.tails(g, v);
    double across = sign * (v.head[g] + along / (1 + point.head[g]));
    set(g, factor * (point.head[g] * v.head[g] + along), factor, v, factor * across, point);
  }

  /**
   * Returns the reciprocal of the longest step along a direction that stays in one group's cone.
   */
  double rate(int g, Cones direction) {
    // Rotate this point to (root, 0), where the cone's edge is plain to see.
    double root = Math.sqrt(determinant(g));
    double along = (head[g] * direction.head[g] - tails(g, direction)) / root;
    double across = (along + direction.head[g]) / (head[g] + root);
    double squares = 0;
    for (int i = starts[g]; i < starts[g + 1]; i++) {
      double entry = direction.tail[i] - across * tail[i];
      squares += entry * entry;
    }
    return (Math.sqrt(squares) - along) / root;
  }

  void advance(double step, Cones direction) {
    for (int g = 0; g < head.length; g++) {
      set(g, head[g] + step * direction.head[g], 1, this, step, direction);
    }
  }
}
