package io.smal.internal.model.kernel;

import io.smal.ConvexFunction;
import io.smal.Domain;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The dual of kernel learning as a {@link Problem}, for a solver that names its schedule or its
 * inner solver. Each level is a variable with {@code a'K_m a / 2 <= t_m}, whose multiplier is
 * theta_m. Every kernel's whole matrix is held.
 */
record KernelProgram(KernelDual dual, Solver solver) {
  /** Each attempt asks the solver for a tenth of the last one's gap. */
  private static final int ATTEMPTS = 4;

  /** The share of the free heap that the matrices may take, leaving room for the solver. */
  private static final double USABLE = 0.8;

  /** Refuses matrices that would not fit in this many bytes of heap. */
  static void checkMemory(int kernels, int rows, long heap) {
    double bytes = (double) Double.BYTES * kernels * rows * rows;
    Require.that(
        bytes <= USABLE * heap,
        String.format(
            Locale.ROOT,
            "%s on %,d rows %s %s GB of memory, but only %s GB can be used;"
                + " take fewer rows or kernels, or give Java more with -Xmx (for the smal command, in SMAL_OPTS)",
            kernels == 1 ? "1 kernel" : kernels + " kernels",
            rows,
            kernels == 1 ? "needs" : "need",
            gigabytes(bytes),
            gigabytes(USABLE * heap)));
  }

  private static String gigabytes(double bytes) {
    return new BigDecimal(bytes / 1e9)
        .round(new MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }

  /**
   * Solves within so many bytes of heap, or returns nothing if it is cancelled before it starts.
   */
  Optional<KernelDual.Result> solve(long heap) {
    checkMemory(dual.grams().each().size(), dual.rows(), heap);
    return dual.grams()
        .block(IntStream.range(0, dual.rows()).toArray(), solver::isCancelled)
        .map(this::solve);
  }

  private KernelDual.Result solve(double[][][] kernels) {
    Problem problem = problem(kernels);
    KernelPrimal best = dual.constant();
    List<Solution> solves = new ArrayList<>();
    Solution solution = null;
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
      Solver tighter = solver.withTolerance(5 * solver.tolerance() / Math.pow(10, attempt));
      solution = solution == null ? tighter.solve(problem) : tighter.solve(problem, solution);
      solves.add(solution);
      best = best.orBetter(certify(solution));
      Status status = solution.status();
      if (best.gap() <= solver.tolerance()) {
        return new KernelDual.Result(best, Status.OPTIMAL, solves);
      } else if (status == Status.INTERRUPTED || status == Status.LIMIT_REACHED) {
        return new KernelDual.Result(best, status, solves);
      } else if (status != Status.OPTIMAL) {
        break;
      }
    }
    return new KernelDual.Result(best, Status.STALLED, solves);
  }

  private Problem problem(double[][][] kernels) {
    HingeSum hinge = dual.hinge();
    int rows = dual.rows();
    int size = rows + kernels.length;
    double[] lower = new double[size];
    double[] upper = new double[size];
    for (int i = 0; i < rows; i++) {
      lower[i] = dual.lower(i);
      upper[i] = dual.upper(i);
    }
    // At the optimum |t|_q is at most the objective, and w = 0 already achieves this much.
    Arrays.fill(upper, rows, size, 2 * Math.min(hinge.cost(1), hinge.cost(-1)));
    Operator levels = Operator.selection(size, IntStream.range(rows, size).toArray());
    ConvexFunction gain = Functions.linear(Arrays.stream(hinge.targets()).map(y -> -y).toArray());
    Problem problem =
        Problem.minimize(gain.plus(dual.weights().function().of(levels)))
            .subjectTo("sum", Operator.sum(rows).equalToZero())
            .within(Domain.box(lower, upper));
    for (int m = 0; m < kernels.length; m++) {
      ConvexFunction level = Functions.linear(-1).of(Operator.selection(size, rows + m));
      problem =
          problem.subjectTo(
              name(m), Functions.quadratic(Matrix.of(kernels[m])).plus(level).atMost(0));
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
  private KernelPrimal certify(Solution solution) {
    double tolerance = solver.tolerance();
    double[] multipliers = new double[dual.grams().each().size()];
    Arrays.setAll(multipliers, m -> Math.max(0, solution.multiplier(name(m))));
    double[] theta = dual.weights().normalize(multipliers);
    KernelPrimal sparse = primal(feasible(solution.point(), tolerance), theta);
    if (sparse.gap() <= tolerance) {
      return sparse;
    }
    double[] a = feasible(solution.point(), 0);
    KernelPrimal whole = primal(a, theta);
    // The dual along a is s <y, a> - s^2 regularizer, which a solve cut short may have overshot.
    double best = Vectors.dot(dual.hinge().targets(), a) / (2 * whole.regularizer());
    if (best < 1) {
      whole = whole.orBetter(primal(Arrays.stream(a).map(v -> best * v).toArray(), theta));
    }
    return sparse.orBetter(whole);
  }

  private KernelPrimal primal(double[] a, double[] theta) {
    KernelDual.Point point = dual.recomputed(a, 0, () -> false).orElseThrow();
    return new KernelRay(dual, point, theta).proven(solver.tolerance());
  }

  /**
   * Clips to the box, zeroes what is below a share of the largest, and shrinks the heavier class
   * until the two balance to rounding.
   */
  private double[] feasible(double[] point, double negligible) {
    double[] targets = dual.hinge().targets();
    double[] alpha = new double[targets.length];
    Arrays.setAll(
        alpha, i -> Math.max(0, Math.min(dual.hinge().costs()[i], targets[i] * point[i])));
    double least = negligible * Arrays.stream(alpha).max().orElseThrow();
    Arrays.setAll(alpha, i -> alpha[i] < least ? 0 : alpha[i]);
    double total = Arrays.stream(alpha).sum();
    double excess = Vectors.dot(targets, alpha);
    double shrink = (total - Math.abs(excess)) / (total + Math.abs(excess));
    Arrays.setAll(alpha, i -> targets[i] * alpha[i] * (targets[i] * excess > 0 ? shrink : 1));
    return alpha;
  }
}
