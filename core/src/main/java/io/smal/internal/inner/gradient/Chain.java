package io.smal.internal.inner.gradient;

import io.smal.internal.problem.Denoising;

/**
 * Minimises {@code sum (curvatures x^2 / 2 - linear x)} plus a penalty's sizes and jumps, exactly
 * and in linear time, by Johnson's dynamic programme.
 *
 * <p>The derivative of the cost of the first j variables, as a function of the last of them, is
 * increasing and piecewise linear with one step at zero. Passing an edge clips it to the edge's
 * weight. The knots between its pieces live in a deque, and each is removed at most once.
 */
final class Chain {
  private final double[] positions;
  private final double[] slopeChanges;
  private final double[] least;
  private final double[] most;
  private int head;
  private int tail;
  private double stepAtZero;

  Chain(int variables) {
    positions = new double[2 * variables + 2];
    slopeChanges = new double[2 * variables + 2];
    least = new double[variables];
    most = new double[variables];
  }

  /** Returns the minimiser. It is found around the signal's first value, which keeps its digits. */
  static double[] denoise(Denoising problem) {
    double[] curvatures = problem.curvatures();
    double centre = problem.signal()[0];
    double[] x = new double[curvatures.length];
    for (int j = 0; j < x.length; j++) {
      x[j] = curvatures[j] * (problem.signal()[j] - centre);
    }
    new Chain(x.length).minimize(curvatures, x, new double[x.length], problem.jumps(), x);
    for (int j = 0; j < x.length; j++) {
      x[j] += centre;
    }
    return x;
  }

  void minimize(double[] curvatures, double[] linear, Penalty penalty, double[] x) {
    minimize(curvatures, linear, penalty.sizes, penalty.jumps, x);
  }

  private void minimize(
      double[] curvatures, double[] linear, double[] sizes, double[] jumps, double[] x) {
    double before = 0;
    for (int j = 0; j < x.length; j++) {
      if (before == 0) {
        head = x.length + 1;
        tail = x.length;
        stepAtZero = 0;
      }
      double after = jumps[j];
      double slack = sizes[j] + before;
      stepAtZero += 2 * sizes[j];
      least[j] = clipLeft(curvatures[j], -linear[j] - slack, -after);
      most[j] = after == 0 ? least[j] : clipRight(curvatures[j], -linear[j] + slack, after);
      before = after;
    }
    double next = 0;
    for (int j = x.length - 1; j >= 0; j--) {
      x[j] = next = next < least[j] ? least[j] : next > most[j] ? most[j] : next;
    }
  }

  /** Flattens the derivative where it is below a level, given its leftmost line. */
  private double clipLeft(double curvature, double offset, double level) {
    double slope = curvature;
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
      offset -= slopeChanges[head] * next;
      slope = Math.max(curvature, slope + slopeChanges[head++]);
    }
    positions[--head] = (level - offset) / slope;
    slopeChanges[head] = slope;
    return positions[head];
  }

  /** The mirror image, which stops short of the knot that {@link #clipLeft} has just made. */
  private double clipRight(double curvature, double offset, double level) {
    double slope = curvature;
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
      offset += slopeChanges[tail] * next;
      slope = Math.max(curvature, slope - slopeChanges[tail--]);
    }
    positions[++tail] = Math.max(positions[head], (level - offset) / slope);
    slopeChanges[tail] = -slope;
    return positions[tail];
  }

  /**
   * Splits a subgradient s at a minimiser between the jumps and the variables: finds w with {@code
   * s[j] = own[j] + w[j - 1] - w[j]}, and overwrites s with own.
   *
   * @param lowest the least subgradient of each variable's own terms, and likewise the highest
   */
  void split(
      double[] x,
      Penalty penalty,
      double[] lowest,
      double[] highest,
      double[] subgradients,
      double[] w) {
    double low = 0;
    double high = 0;
    for (int j = 0; j + 1 < x.length; j++) {
      double floor = x[j + 1] > x[j] ? penalty.jumps[j] : -penalty.jumps[j];
      double ceiling = x[j + 1] < x[j] ? -penalty.jumps[j] : penalty.jumps[j];
      least[j] = low = clamp(low + lowest[j] - subgradients[j], floor, ceiling);
      most[j] = high = clamp(high + highest[j] - subgradients[j], floor, ceiling);
    }
    w[x.length - 1] = 0;
    for (int j = x.length - 1; j >= 0; j--) {
      subgradients[j] += w[j];
      if (j > 0) {
        w[j - 1] =
            clamp(subgradients[j] - clamp(0, lowest[j], highest[j]), least[j - 1], most[j - 1]);
        subgradients[j] -= w[j - 1];
      }
    }
  }

  static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
