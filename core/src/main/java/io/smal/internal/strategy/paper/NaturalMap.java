package io.smal.internal.strategy.paper;

import io.smal.internal.lagrangian.Scales;
import io.smal.internal.problem.Box;

/**
 * The perturbed natural map of Lemma 7, which T1 and T2 test, on a compact box X. Points are
 * measured in sizes from the middle of X, and values in the objective's size.
 */
final class NaturalMap {
  /** How many sizes from the origin a variable is taken to stay, on a side that has no bound. */
  private static final double ASSUMED_REACH = 10;

  private final Scales scales;
  private final Box box;
  private final double squaredDiameter;
  private double largestSquaredGradient;

  NaturalMap(Scales scales, Box bounds) {
    this.scales = scales;
    box = bounds.copy();
    double[] lower = box.lower();
    double[] upper = box.upper();
    double squares = 0;
    for (int j = 0; j < lower.length; j++) {
      double start = bounds.clamp(j, scales.origin()[j]);
      double reach = ASSUMED_REACH * scales.size(j);
      lower[j] = Double.isFinite(lower[j]) ? lower[j] : start - reach;
      upper[j] = Double.isFinite(upper[j]) ? upper[j] : start + reach;
      squares += Math.pow((upper[j] - lower[j]) / scales.size(j), 2);
    }
    squaredDiameter = squares;
  }

  double squaredDiameter() {
    return squaredDiameter;
  }

  /** Returns {@code gamma epsilon / (7 C + gamma (C + D))}, with D the most that has been seen. */
  double perturbation(double gamma, double epsilon) {
    double squaredRadius = squaredDiameter / 4;
    return gamma * epsilon / (7 * squaredRadius + gamma * (squaredRadius + largestSquaredGradient));
  }

  /**
   * With {@code p = project(x - gamma gradient)}, returns whether {@code p + (x - p) /
   * perturbation} is in X. If so, no point of X is lower than x by more than epsilon.
   */
  boolean vanishes(double[] x, double[] gradient, double gamma, double epsilon) {
    double[] metric = scales.metric();
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      squares += gradient[j] * gradient[j] / metric[j] / scales.objective();
    }
    largestSquaredGradient = Math.max(largestSquaredGradient, squares);
    double perturbation = perturbation(gamma, epsilon);
    for (int j = 0; j < x.length; j++) {
      // All is measured from x, because a tiny gamma would round x - gamma gradient to x.
      double below = box.lower()[j] - x[j];
      double above = box.upper()[j] - x[j];
      double step = Math.max(below, Math.min(above, -gamma * gradient[j] / metric[j]));
      double witness = step == 0 ? 0 : step - step / perturbation;
      if (!(below <= witness && witness <= above)) {
        return false;
      }
    }
    return true;
  }
}
