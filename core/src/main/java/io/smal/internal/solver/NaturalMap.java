package io.smal.internal.solver;

import io.smal.internal.lagrangian.Box;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;

/**
 * The perturbed natural map of Lemma 7, which T1 and T2 test, on a compact box X. Points are
 * measured in sizes from the middle of X, and values in the objective's size.
 */
final class NaturalMap {
  /** How many sizes from the origin a variable is taken to stay, on a side that has no bound. */
  private static final double ASSUMED_REACH = 10;

  private final Lagrangian lagrangian;
  private final Box box;
  private final double[] gradient;
  private final double squaredDiameter;
  private double largestSquaredGradient;

  NaturalMap(Lagrangian lagrangian, Box bounds) {
    this.lagrangian = lagrangian;
    box = bounds.copy();
    gradient = new double[lagrangian.variables()];
    double squares = 0;
    for (int j = 0; j < gradient.length; j++) {
      double size = lagrangian.scales.size(j);
      double start = bounds.clamp(j, lagrangian.scales.origin()[j]);
      box.lower()[j] =
          Double.isFinite(box.lower()[j]) ? box.lower()[j] : start - ASSUMED_REACH * size;
      box.upper()[j] =
          Double.isFinite(box.upper()[j]) ? box.upper()[j] : start + ASSUMED_REACH * size;
      squares += Math.pow((box.upper()[j] - box.lower()[j]) / size, 2);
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

  /** With {@code p = project(x - gamma grad)}, returns whether {@code p + (x - p) / e} is in X. */
  boolean vanishes(double[] x, double gamma, double epsilon) {
    Scales scales = lagrangian.scales;
    lagrangian.liveGradient(x, gradient);
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      squares += gradient[j] * gradient[j] / scales.metric()[j] / scales.objective();
    }
    largestSquaredGradient = Math.max(largestSquaredGradient, squares);
    double perturbation = perturbation(gamma, epsilon);
    for (int j = 0; j < x.length; j++) {
      double projected = box.clamp(j, x[j] - gamma * gradient[j] / scales.metric()[j]);
      double witness = projected + (x[j] - projected) / perturbation;
      if (box.clamp(j, witness) != witness) {
        return false;
      }
    }
    return true;
  }
}
