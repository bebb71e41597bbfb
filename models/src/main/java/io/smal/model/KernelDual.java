package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Domain;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The dual of multiple kernel learning, and the way back to a certified primal model.
 *
 * <p>With {@code a_i = y_i alpha_i}, it maximises {@code <y, a> - |t|_q} subject to {@code a'K_m a
 * / 2 <= t_m}, {@code sum a = 0} and {@code 0 <= alpha_i <= cost_i}, where q is dual to p. The
 * multipliers of the quadratic constraints are theta.
 */
record KernelDual(List<Gram> grams, HingeSum hinge, KernelWeights weights) {
  /** Rounding is negligible below this share of the gap that is allowed. */
  private static final double ROUNDING_SHARE = 0.05;

  Problem problem() {
    double[] targets = hinge.targets();
    int rows = targets.length;
    int size = rows + grams.size();
    double[] lower = new double[size];
    double[] upper = new double[size];
    for (int i = 0; i < rows; i++) {
      (targets[i] > 0 ? upper : lower)[i] = targets[i] * hinge.costs()[i];
    }
    // At the optimum |t|_q is at most the objective, and w = 0 already achieves this much.
    Arrays.fill(upper, rows, size, 2 * Math.min(hinge.cost(1), hinge.cost(-1)));
    Operator levels = Operator.selection(size, IntStream.range(rows, size).toArray());
    ConvexFunction gain = Functions.linear(Arrays.stream(targets).map(y -> -y).toArray());
    Problem problem =
        Problem.minimize(gain.plus(weights.function().of(levels)))
            .subjectTo(Options.SUM, Operator.sum(rows).equalToZero())
            .within(Domain.box(lower, upper));
    for (int m = 0; m < grams.size(); m++) {
      ConvexFunction level = Functions.linear(-1).of(Operator.selection(size, rows + m));
      problem =
          problem.subjectTo(
              name(m), Functions.quadratic(grams.get(m).matrix()).plus(level).atMost(0));
    }
    return problem;
  }

  private static String name(int kernel) {
    return "kernel " + kernel;
  }

  /**
   * Recomputes both values from the solution's point, so that neither rests on the solver. Rows
   * whose share is negligible are dropped, unless the tolerance needs them.
   */
  KernelPrimal certify(Solution solution, double tolerance) {
    double[] multipliers = new double[grams.size()];
    Arrays.setAll(multipliers, m -> Math.max(0, solution.multiplier(name(m))));
    double[] theta = weights.normalize(multipliers);
    KernelPrimal sparse = primal(feasible(solution.point(), tolerance), theta, tolerance);
    if (sparse.gap() <= tolerance) {
      return sparse;
    }
    double[] a = feasible(solution.point(), 0);
    KernelPrimal whole = primal(a, theta, tolerance);
    // The dual along a is s <y, a> - s^2 regularizer, which a solve cut short may have overshot.
    double best = Vectors.dot(hinge.targets(), a) / (2 * whole.regularizer());
    if (best < 1) {
      whole =
          whole.orBetter(primal(Arrays.stream(a).map(v -> best * v).toArray(), theta, tolerance));
    }
    return sparse.orBetter(whole).stretched(hinge);
  }

  /** Returns the best model with w = 0, which needs no kernel values. */
  KernelPrimal constant(int kernels) {
    double[] zeros = new double[hinge.targets().length];
    return KernelPrimal.of(hinge, zeros, weights.normalize(new double[kernels]), zeros, 0, 0);
  }

  private KernelPrimal primal(double[] a, double[] theta, double tolerance) {
    double negligible = ROUNDING_SHARE * tolerance * Vectors.dot(hinge.targets(), a);
    List<Gram.Product> products = grams.stream().map(gram -> gram.times(a, negligible)).toList();
    double[] scores = new double[a.length];
    double regularizer = 0;
    for (int m = 0; m < theta.length; m++) {
      Gram.Product product = products.get(m);
      requireSemidefinite(m, a, product.square() / 2);
      regularizer += theta[m] * product.square() / 2;
      for (int i = 0; i < a.length; i++) {
        scores[i] += theta[m] * product.values()[i];
      }
    }
    double bound = KernelBound.of(a, grams, products, weights);
    return KernelPrimal.of(hinge, a, theta, scores, regularizer, bound);
  }

  private void requireSemidefinite(int kernel, double[] a, double level) {
    double size = grams.get(kernel).size(a);
    Require.that(
        level >= -1e-7 * size * size, "kernel " + (kernel + 1) + " is not positive semidefinite");
  }

  /**
   * Clips to the box, zeroes what is below a share of the largest, and shrinks the heavier class
   * until the two balance to rounding.
   */
  private double[] feasible(double[] point, double negligible) {
    double[] targets = hinge.targets();
    double[] alpha = new double[targets.length];
    Arrays.setAll(alpha, i -> Math.max(0, Math.min(hinge.costs()[i], targets[i] * point[i])));
    double least = negligible * Arrays.stream(alpha).max().orElseThrow();
    Arrays.setAll(alpha, i -> alpha[i] < least ? 0 : alpha[i]);
    double total = Arrays.stream(alpha).sum();
    double excess = Vectors.dot(targets, alpha);
    double shrink = (total - Math.abs(excess)) / (total + Math.abs(excess));
    Arrays.setAll(alpha, i -> targets[i] * alpha[i] * (targets[i] * excess > 0 ? shrink : 1));
    return alpha;
  }
}
