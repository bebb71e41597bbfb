package io.smal.model;

import io.smal.Problem;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Domain;
import io.smal.Solution;
import io.smal.ConvexFunction;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The dual of multiple kernel learning, and the way back to a certified primal model.
 *
 * <p>With {@code a_i = y_i alpha_i}, it maximises {@code <y, a> - |t|_q} subject to {@code a'K_m a /
 * 2 <= t_m}, {@code sum a = 0} and {@code 0 <= alpha_i <= cost_i}, where q is dual to p. The
 * multipliers of the quadratic constraints are theta.
 */
record KernelDual(List<Matrix> grams, double[] targets, double[] costs, KernelWeights weights) {
  /**
   * A primal model, {@code w_m = theta_m sum_i a_i phi_m(x_i)}, with its exact objective and the
   * dual value of a.
   */
  record Primal(double[] a, double[] theta, double intercept, double objective, double bound) {
    double gap() {
      return Math.max(0, objective - bound) / objective;
    }

    /** Returns the better of two models, with the better of their bounds. */
    Primal orBetter(Primal other) {
      Primal kept = other.objective <= objective ? other : this;
      return new Primal(
          kept.a, kept.theta, kept.intercept, kept.objective, Math.max(bound, other.bound));
    }
  }

  Problem problem() {
    int rows = targets.length;
    int size = rows + grams.size();
    double[] lower = new double[size];
    double[] upper = new double[size];
    for (int i = 0; i < rows; i++) {
      (targets[i] > 0 ? upper : lower)[i] = targets[i] * costs[i];
    }
    // At the optimum |t|_q is at most the objective, and w = 0 already achieves this much.
    Arrays.fill(upper, rows, size, 2 * Math.min(cost(1), cost(-1)));
    Operator levels = Operator.selection(size, IntStream.range(rows, size).toArray());
    ConvexFunction gain = Functions.linear(Arrays.stream(targets).map(y -> -y).toArray());
    Problem problem =
        Problem.minimize(gain.plus(weights.function().of(levels)))
            .subjectTo(Options.SUM, Operator.sum(rows).equalToZero())
            .within(Domain.box(lower, upper));
    for (int m = 0; m < grams.size(); m++) {
      ConvexFunction level = Functions.linear(-1).of(Operator.selection(size, rows + m));
      problem = problem.subjectTo(name(m), Functions.quadratic(grams.get(m)).plus(level).atMost(0));
    }
    return problem;
  }

  private static String name(int kernel) {
    return "kernel " + kernel;
  }

  private double cost(int sign) {
    return IntStream.range(0, costs.length).mapToDouble(i -> targets[i] == sign ? costs[i] : 0).sum();
  }

  /** Recomputes both values from the solution's point, so that neither rests on the solver. */
  Primal certify(Solution solution) {
    double[] multipliers = new double[grams.size()];
    Arrays.setAll(multipliers, m -> Math.max(0, solution.multiplier(name(m))));
    double[] theta = weights.normalize(multipliers);
    double[] a = feasible(solution.point());
    double[] scores = new double[a.length];
    double[] levels = new double[theta.length];
    for (int m = 0; m < theta.length; m++) {
      double[] products = Vectors.combineRows(grams.get(m), a);
      levels[m] = Vectors.dot(a, products) / 2;
      requireSemidefinite(m, a, levels[m]);
      for (int i = 0; i < a.length; i++) {
        scores[i] += theta[m] * products[i];
      }
    }
    return primal(a, theta, scores, levels);
  }

  /** Returns the best model with w = 0, which needs no kernel values. */
  Primal constant(int kernels) {
    double[] zeros = new double[targets.length];
    return primal(zeros, weights.normalize(new double[kernels]), zeros, new double[kernels]);
  }

  private Primal primal(double[] a, double[] theta, double[] scores, double[] levels) {
    double intercept = bestIntercept(scores);
    double objective = Vectors.dot(theta, levels);
    for (int i = 0; i < a.length; i++) {
      objective += costs[i] * Math.max(0, 1 - targets[i] * (scores[i] + intercept));
    }
    return new Primal(a, theta, intercept, objective, Vectors.dot(targets, a) - weights.value(levels));
  }

  private void requireSemidefinite(int kernel, double[] a, double level) {
    double size = 0;
    for (int i = 0; i < a.length; i++) {
      size += Math.abs(a[i]) * Math.sqrt(grams.get(kernel).get(i, i));
    }
    Require.that(
        level >= -1e-7 * size * size, "kernel " + (kernel + 1) + " is not positive semidefinite");
  }

  /** Clips to the box, and shrinks the heavier class until the two balance. */
  private double[] feasible(double[] point) {
    double[] alpha = new double[targets.length];
    Arrays.setAll(alpha, i -> Math.max(0, Math.min(costs[i], targets[i] * point[i])));
    double total = Arrays.stream(alpha).sum();
    double excess = Vectors.dot(targets, alpha);
    double shrink = (total - Math.abs(excess)) / (total + Math.abs(excess));
    Arrays.setAll(alpha, i -> targets[i] * alpha[i] * (targets[i] * excess > 0 ? shrink : 1));
    return alpha;
  }

  /** The hinge sum's slope starts at minus the positive costs, and each row's kink adds its cost. */
  private double bestIntercept(double[] scores) {
    double[] kinks = new double[scores.length];
    Arrays.setAll(kinks, i -> targets[i] - scores[i]);
    int[] order = Arrays.stream(Vectors.order(kinks)).filter(i -> costs[i] > 0).toArray();
    double flat = 1e-12 * cost(1);
    double slope = costs[order[0]] - cost(1);
    int k = 0;
    while (slope < -flat) {
      slope += costs[order[++k]];
    }
    boolean level = slope <= flat && k + 1 < order.length;
    return level ? (kinks[order[k]] + kinks[order[k + 1]]) / 2 : kinks[order[k]];
  }
}
