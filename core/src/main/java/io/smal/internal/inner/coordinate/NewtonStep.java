package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.KINDS;

import io.smal.internal.backend.VectorKernels;
import java.util.Arrays;

/**
 * Newton's step for the Lagrangian where its measures are smooth, with each budget as one linear
 * row. For the Hessian LL', let {@code y = inverse(L) (the slope, with budgets at level 0)} and
 * {@code a = inverse(L) (a budget's slope)}. The step is {@code -inverse(L') (y + sum level a)},
 * and the levels maximise {@code -|y + sum level a|^2 / 2 - sum level slack}.
 */
final class NewtonStep {
  private final UpdatedCholesky factor;
  private final Levels levels;
  private final VectorKernels vectors;

  /** Each budget's a, and then y. */
  private final double[][] solved;

  private final double[] slacks;
  private double[] whole = {};

  /**
   * Takes the slopes in the factor's variables, and overwrites them.
   *
   * @param ofLoss the slope of the loss
   * @param ofMeasures the slope of each kind of measure
   */
  NewtonStep(
      UpdatedCholesky factor,
      LossModel model,
      Levels levels,
      double[] ofLoss,
      double[][] ofMeasures) {
    this.factor = factor;
    this.levels = levels;
    vectors = model.vectors;
    int budgets = levels.budgets.length;
    solved = new double[budgets + 1][];
    slacks = new double[budgets];
    double[] values = budgets == 0 ? slacks : levels.values(model.x);
    for (int kind = 0, b = 0; kind < KINDS; kind++) {
      if (b < budgets && levels.budgets[b] == kind) {
        slacks[b] = levels.limit[kind] - values[kind];
        solved[b++] = ofMeasures[kind];
      } else {
        vectors.addScaled(levels.level[kind], ofMeasures[kind], ofLoss, factor.order());
      }
    }
    solved[budgets] = ofLoss;
    for (double[] slope : solved) {
      factor.solveLower(slope);
    }
  }

  /** Sets the budgets' levels, each within a ratio of its present one, and returns the step. */
  double[] direction(double ratio) {
    int budgets = slacks.length;
    double[][] products = new double[budgets][budgets + 1];
    double[] low = new double[budgets];
    double[] high = new double[budgets];
    for (int b = 0; b < budgets; b++) {
      vectors.dots(solved, 0, budgets + 1, solved[b], factor.order(), products[b]);
      products[b][budgets] += slacks[b];
      double level = levels.level[levels.budgets[b]];
      low[b] = Math.max(levels.floor[levels.budgets[b]], level / ratio);
      high[b] = level > 0 ? level * ratio : Double.POSITIVE_INFINITY;
    }
    double[] found = BoxQuadratic.minimiser(products, low, high);
    whole = Arrays.copyOf(solved[budgets], factor.order());
    for (int b = 0; b < budgets; b++) {
      levels.level[levels.budgets[b]] = found[b];
      vectors.addScaled(found[b], solved[b], whole, whole.length);
    }
    double[] direction = new double[whole.length];
    vectors.addScaled(-1, whole, direction, whole.length);
    factor.solveUpper(direction);
    return direction;
  }

  /** Takes note that a share of the last step was taken. */
  void advance(double share) {
    vectors.addScaled(-share, whole, solved[slacks.length], whole.length);
    for (int b = 0; b < slacks.length; b++) {
      slacks[b] += share * vectors.dot(solved[b], whole, whole.length);
    }
  }

  /** Holds one variable fixed from now on, and takes it out of the factor. */
  void fix(int variable) {
    factor.remove(variable, solved);
  }
}
