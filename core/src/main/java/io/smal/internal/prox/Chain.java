package io.smal.internal.prox;

/**
 * Minimises {@code sum (heights x^2 / 2 - pulls x)} plus a penalty's sizes and jumps, exactly and
 * in linear time, by Johnson's dynamic programme.
 *
 * <p>The derivative of the cost of the first j variables, as a function of the last of them, is
 * increasing and piecewise linear with one step at zero. Passing an edge clips it to the edge's
 * weight. The knots between its pieces live in a deque, and each is removed at most once.
 */
final class Chain {
  private final double[] positions;
  private final double[] bends;
  private final double[] least;
  private final double[] most;
  private int head;
  private int tail;
  private double stepAtZero;

  Chain(int variables) {
    positions = new double[2 * variables + 2];
    bends = new double[2 * variables + 2];
    least = new double[variables];
    most = new double[variables];
  }

  void minimize(double[] heights, double[] pulls, Penalty penalty, double[] x) {
    double before = 0;
    for (int j = 0; j < x.length; j++) {
      if (before == 0) {
        head = x.length + 1;
        tail = x.length;
        stepAtZero = 0;
      }
      double after = penalty.jumps[j];
      double slack = penalty.sizes[j] + before;
      stepAtZero += 2 * penalty.sizes[j];
      least[j] = clipLeft(heights[j], -pulls[j] - slack, -after);
      most[j] = after == 0 ? least[j] : clipRight(heights[j], -pulls[j] + slack, after);
      before = after;
    }
    double next = 0;
    for (int j = x.length - 1; j >= 0; j--) {
      x[j] = next = next < least[j] ? least[j] : next > most[j] ? most[j] : next;
    }
  }

  /** Flattens the derivative where it is below a level, given its leftmost line. */
  private double clipLeft(double height, double offset, double level) {
    double slope = height;
    boolean zeroIsAhead = true;
    while (true) {
      double next = head <= tail ? positions[head] : Double.POSITIVE_INFINITY;
      if (zeroIsAhead && next >= 0) {
        if (offset >= level) {
          break;
        }
        zeroIsAhead = false;
        double rise = Math.min(stepAtZero, level - offset);
        stepAtZero -= rise;
        offset = stepAtZero > 0 ? level : offset + rise;
      }
      if ((!zeroIsAhead && stepAtZero > 0) || slope * next + offset >= level) {
        break;
      }
      offset -= bends[head] * next;
      slope = Math.max(height, slope + bends[head++]);
    }
    positions[--head] = (level - offset) / slope;
    bends[head] = slope;
    return positions[head];
  }

  /** The mirror image, which stops short of the knot that {@link #clipLeft} has just made. */
  private double clipRight(double height, double offset, double level) {
    double slope = height;
    boolean zeroIsAhead = true;
    while (true) {
      double next = positions[tail];
      if (zeroIsAhead && next <= 0) {
        if (offset <= level) {
          break;
        }
        zeroIsAhead = false;
        double fall = Math.min(stepAtZero, offset - level);
        stepAtZero -= fall;
        offset = stepAtZero > 0 ? level : offset - fall;
      }
      if ((!zeroIsAhead && stepAtZero > 0) || tail == head || slope * next + offset <= level) {
        break;
      }
      offset += bends[tail] * next;
      slope = Math.max(height, slope - bends[tail--]);
    }
    positions[++tail] = Math.max(positions[head], (level - offset) / slope);
    bends[tail] = -slope;
    return positions[tail];
  }

  /**
   * Splits the forces at a minimiser between the edges and the variables: finds edge forces w with
   * {@code forces[j] = own[j] + w[j - 1] - w[j]}, and overwrites the forces with own.
   *
   * @param lowest the least force that each variable's own terms can bear, and likewise the highest
   */
  void split(
      double[] x, Penalty penalty, double[] lowest, double[] highest, double[] forces, double[] w) {
    double low = 0;
    double high = 0;
    for (int j = 0; j + 1 < x.length; j++) {
      double floor = x[j + 1] > x[j] ? penalty.jumps[j] : -penalty.jumps[j];
      double ceiling = x[j + 1] < x[j] ? -penalty.jumps[j] : penalty.jumps[j];
      least[j] = low = clamp(low + lowest[j] - forces[j], floor, ceiling);
      most[j] = high = clamp(high + highest[j] - forces[j], floor, ceiling);
    }
    w[x.length - 1] = 0;
    for (int j = x.length - 1; j >= 0; j--) {
      forces[j] += w[j];
      if (j > 0) {
        w[j - 1] = clamp(forces[j] - clamp(0, lowest[j], highest[j]), least[j - 1], most[j - 1]);
        forces[j] -= w[j - 1];
      }
    }
  }

  static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
