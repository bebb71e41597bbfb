package io.smal.internal.inner.gradient;

import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.linalg.Triangles;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A proximal step under budgets. Newton's method finds the multipliers for which {@code mu = max(0,
 * lambda + rho (value at the step's minimiser - limit))}, by maximising the step's concave dual.
 */
final class BudgetedStep {
  /** The relative error to which a budget is met, before the rounding of its sum. */
  private static final double LIMIT_TOLERANCE = 1e-13;

  /** What each variable adds to the relative error of a budget's sum. */
  private static final double ROUNDING_PER_VARIABLE = 1e-16;

  /** Keeps the Hessian positive definite when two budgets have the same gradient. */
  private static final double INFLATION = 1e-14;

  /** A smaller relative change in a multiplier is rounding error. */
  private static final double LEAST_MOVE = 1e-14;

  /** A multiplier that falls to this share of its value was meant to reach zero. */
  private static final double CANCELLATION = 1e-15;

  /** A step that leaves more of the first slope is too short. */
  private static final double MOST_SLOPE_LEFT = 0.9;

  /** A step that reverses more of the first slope is too long. */
  private static final double MOST_SLOPE_REVERSED = 0.1;

  /** A secant across a kink falls far too short, so a step shrinks by at most this factor. */
  private static final double LEAST_BACKTRACK = 0.1;

  /** The dual is piecewise quadratic and a few suffice. This ends a cycle of rounding errors. */
  private static final int MOST_EVALUATIONS = 100;

  final double[] mu;
  final double[] lambda;
  final double[] limits;
  final double[] rho;

  /** The penalty under the current multipliers. */
  final Penalty total;

  private final ProximalStep step;
  private final Penalty fixed;
  private final List<Penalty> budgets;
  private final Sensitivity sensitivity;
  private final double[] ascent;
  private final double[] direction;
  private final double[] base;
  private final boolean[] held;
  private final double[][] hessian;
  private final double[][] factor;
  private final ScalarBackend algebra = new ScalarBackend();
  private int evaluations;

  BudgetedStep(ProximalStep step, Penalty fixed, List<Penalty> budgets) {
    int count = budgets.size();
    this.step = step;
    this.fixed = fixed;
    this.budgets = budgets;
    total = new Penalty(step.curvatures.length);
    sensitivity = new Sensitivity(step, budgets);
    mu = new double[count];
    lambda = new double[count];
    limits = new double[count];
    rho = new double[count];
    ascent = new double[count];
    direction = new double[count];
    base = new double[count];
    held = new boolean[count];
    hessian = Triangles.create(count);
    factor = Triangles.create(count);
  }

  /** Minimises under a share of the penalty that the current multipliers give. */
  void minimizeAtFixedMultipliers(double share, double[] x) {
    total.clear();
    total.add(share, fixed);
    for (int k = 0; k < mu.length; k++) {
      total.add(share * mu[k], budgets.get(k));
    }
    step.minimize(total, x);
  }

  void minimize(double[] x) {
    evaluations = 0;
    evaluate(x);
    while (evaluations < MOST_EVALUATIONS && !isSettled() && findDirection(x) && searchLine(x)) {}
  }

  private void evaluate(double[] x) {
    evaluations++;
    minimizeAtFixedMultipliers(1, x);
    for (int k = 0; k < mu.length; k++) {
      ascent[k] = budgets.get(k).value(x, step.groups) - limits[k] - (mu[k] - lambda[k]) / rho[k];
    }
  }

  private boolean isSettled() {
    double rounding = LIMIT_TOLERANCE + ROUNDING_PER_VARIABLE * step.curvatures.length;
    for (int k = 0; k < mu.length; k++) {
      if ((mu[k] > 0 ? Math.abs(ascent[k]) : ascent[k]) > rounding * Math.abs(limits[k])) {
        return false;
      }
    }
    return true;
  }

  /** Finds Newton's direction, holding at zero the multipliers that would go below it. */
  private boolean findDirection(double[] x) {
    for (int k = 0; k < mu.length; k++) {
      Arrays.fill(hessian[k], 0);
      hessian[k][k] = 1 / rho[k];
      held[k] = mu[k] == 0 && ascent[k] <= 0;
    }
    sensitivity.add(total, x, hessian);
    for (boolean again = true; again; ) {
      for (int k = 0; k < mu.length; k++) {
        for (int l = 0; l < k; l++) {
          factor[k][l] = held[k] || held[l] ? 0 : hessian[k][l];
        }
        factor[k][k] = hessian[k][k] * (1 + INFLATION);
        direction[k] = held[k] ? 0 : ascent[k];
      }
      if (!algebra.factor(factor)) {
        return false;
      }
      Triangles.solve(factor, direction);
      again = false;
      for (int k = 0; k < mu.length && !again; k++) {
        again = mu[k] == 0 && direction[k] < 0;
        held[k] |= again;
      }
    }
    return true;
  }

  /**
   * Steps along the direction until the slope meets the Wolfe conditions, and returns whether mu
   * moved.
   */
  private boolean searchLine(double[] x) {
    double length = 1;
    boolean moves = false;
    for (int k = 0; k < mu.length; k++) {
      base[k] = mu[k];
      length = direction[k] < 0 ? Math.min(length, -mu[k] / direction[k]) : length;
      moves |= Math.abs(direction[k]) > LEAST_MOVE * mu[k];
    }
    double first = slope();
    if (!moves || !(first > 0)) {
      return false;
    }
    double low = 0;
    double high = length;
    while (evaluations < MOST_EVALUATIONS) {
      for (int k = 0; k < mu.length; k++) {
        double moved = base[k] + length * direction[k];
        mu[k] = moved > CANCELLATION * base[k] ? moved : 0;
      }
      evaluate(x);
      double slope = slope();
      boolean farEnough = length == high || slope <= MOST_SLOPE_LEFT * first;
      if (isSettled() || (farEnough && slope >= -MOST_SLOPE_REVERSED * first)) {
        break;
      }
      low = slope > 0 ? length : low;
      high = slope > 0 ? high : length;
      double secant = length * first / (first - slope);
      length = low == 0 ? Math.max(LEAST_BACKTRACK * high, secant) : (low + high) / 2;
    }
    return true;
  }

  private double slope() {
    return Vectors.dot(ascent, direction, mu.length);
  }
}
