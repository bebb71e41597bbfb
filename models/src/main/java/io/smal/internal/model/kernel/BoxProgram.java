package io.smal.internal.model.kernel;

import io.smal.Monitor;
import java.util.Arrays;

/**
 * A concave quadratic to be maximised over a box, with the sum of the variables fixed, and a point
 * on its way there. The point is optimal when no variable that can rise has a greater slope than
 * one that can fall.
 */
final class BoxProgram {
  /** After so many pairs for each variable, Newton's method is the cheaper way to the end. */
  private static final int PAIRS_PER_VARIABLE = 8;

  /** The negated Hessian. */
  final double[][] curvature;

  final double[] lower;
  final double[] upper;
  final double[] point;

  /** The gradient at the point. */
  final double[] slopes;

  /** The point and the slopes are changed in place. */
  BoxProgram(
      double[][] curvature, double[] lower, double[] upper, double[] point, double[] slopes) {
    this.curvature = curvature;
    this.lower = lower;
    this.upper = upper;
    this.point = point;
    this.slopes = slopes;
  }

  /**
   * Returns the greatest slope of a variable that can rise, less the least of one that can fall.
   */
  static double violation(double[] lower, double[] upper, double[] point, double[] slopes) {
    double greatest = Double.NEGATIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < point.length; i++) {
      greatest = point[i] < upper[i] ? Math.max(greatest, slopes[i]) : greatest;
      least = point[i] > lower[i] ? Math.min(least, slopes[i]) : least;
    }
    return greatest - least;
  }

  /** Lowers the violation to the accuracy, or as far as rounding and the limits allow. */
  void solve(double accuracy, Monitor monitor) {
    if (!solveByPairs(accuracy, monitor)) {
      new ActiveSet(this).solve(accuracy, monitor);
    }
  }

  /**
   * Sequential minimal optimisation, which raises the variable of the greatest slope, and lowers
   * the one with which that gains most. Returns false if it has used up its steps.
   */
  private boolean solveByPairs(double accuracy, Monitor monitor) {
    int size = point.length;
    double[] diagonal = new double[size];
    Arrays.setAll(diagonal, i -> curvature[i][i]);
    // Added to a slope, these take a variable at its bound out of a search, without a branch.
    double[] noRise = new double[size];
    double[] noFall = new double[size];
    for (int i = 0; i < size; i++) {
      mark(i, noRise, noFall);
    }
    for (int step = 0; step < PAIRS_PER_VARIABLE * size; step++) {
      int i = steepest(noRise);
      int j = i < 0 ? -1 : partner(i, diagonal, noFall, accuracy);
      if (j < 0 || !monitor.mayStep()) {
        return true;
      }
      double bend = diagonal[i] + diagonal[j] - 2 * curvature[i][j];
      double room = Math.min(upper[i] - point[i], point[j] - lower[j]);
      double length = bend > 0 ? Math.min(room, (slopes[i] - slopes[j]) / bend) : room;
      move(i, length);
      move(j, -length);
      mark(i, noRise, noFall);
      mark(j, noRise, noFall);
    }
    return false;
  }

  private void mark(int i, double[] noRise, double[] noFall) {
    noRise[i] = point[i] < upper[i] ? 0 : Double.NEGATIVE_INFINITY;
    noFall[i] = point[i] > lower[i] ? 0 : Double.POSITIVE_INFINITY;
  }

  private int steepest(double[] noRise) {
    int found = -1;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < slopes.length; i++) {
      if (slopes[i] + noRise[i] > greatest) {
        greatest = slopes[i];
        found = i;
      }
    }
    return found;
  }

  /** Returns the j with the greatest {@code difference^2 / bend}, or -1 if i violates nothing. */
  private int partner(int i, double[] diagonal, double[] noFall, double accuracy) {
    double[] row = curvature[i];
    double threshold = slopes[i] - accuracy;
    int found = -1;
    double best = 0;
    for (int j = 0; j < slopes.length; j++) {
      if (slopes[j] + noFall[j] < threshold) {
        double difference = slopes[i] - slopes[j];
        double bend = diagonal[i] + diagonal[j] - 2 * row[j];
        if (difference * difference > best * bend) {
          if (bend <= 0) {
            return j;
          }
          best = difference * difference / bend;
          found = j;
        }
      }
    }
    return found;
  }

  private void move(int i, double change) {
    double before = point[i];
    shift(i, change);
    KernelLoops.addScaled(before - point[i], curvature[i], slopes, slopes.length);
  }

  /** Changes a variable but not the slopes. A change that reaches a bound ends exactly on it. */
  void shift(int i, double change) {
    if (change >= upper[i] - point[i]) {
      point[i] = upper[i];
    } else if (change <= lower[i] - point[i]) {
      point[i] = lower[i];
    } else {
      point[i] = Math.max(lower[i], Math.min(upper[i], point[i] + change));
    }
  }
}
