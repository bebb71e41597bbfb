package io.smal.model;

import io.smal.Problem;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Multiple kernel learning: a support vector classifier that also learns a weight for each kernel.
 * It minimises {@code 1/2 sum_m |w_m|^2 / theta_m + C sum_i hinge_i} over {@code theta >= 0} with
 * {@code |theta|_p <= 1}. Each method returns a changed copy.
 *
 * <p>The solver works on the negated dual, and its listeners see that problem. The model's summary
 * is recomputed from the model itself, for the problem above.
 */
public final class MultipleKernel {
  /** Each attempt asks the solver for a tenth of the last one's gap. */
  private static final int ATTEMPTS = 4;

  private final List<Kernel> kernels;
  private final double p;
  private final double cost;
  private final Optional<String> positive;
  private final Solver solver;

  private MultipleKernel(
      List<Kernel> kernels, double p, double cost, Optional<String> positive, Solver solver) {
    this.kernels = kernels;
    this.p = p;
    this.cost = cost;
    this.positive = positive;
    this.solver = solver;
  }

  /** Returns the estimator with p = 1 and C = 1. */
  public static MultipleKernel of(Kernel... kernels) {
    return of(List.of(kernels));
  }

  /** As {@link #of(Kernel...)}. */
  public static MultipleKernel of(List<Kernel> kernels) {
    Require.atLeast("the number of kernels", 1, kernels.size());
    return new MultipleKernel(List.copyOf(kernels), 1, 1, Optional.empty(), Solver.defaults());
  }

  /** Sets p. At 1 few kernels get weight, and at infinity all get 1. */
  public MultipleKernel norm(double p) {
    Require.value(p >= 1, "p", "at least 1", p);
    return new MultipleKernel(kernels, p, cost, positive, solver);
  }

  /** Sets C, the cost of a unit of hinge loss in a row of weight 1. */
  public MultipleKernel cost(double cost) {
    return new MultipleKernel(kernels, p, Require.positive("C", cost), positive, solver);
  }

  /** Names the class with y = 1. The default is the later of two labels. */
  public MultipleKernel positive(String label) {
    return new MultipleKernel(kernels, p, cost, Optional.of(label), solver);
  }

  Classes classes(DataSet data) {
    return Classes.find(data, positive);
  }

  /** Chooses the solver, with its tolerance, backend, limits, listeners and cancellation. */
  public MultipleKernel solver(Solver solver) {
    return new MultipleKernel(kernels, p, cost, positive, solver);
  }

  /**
   * Fits a classifier. Kernels that cannot fit in memory are refused before any work.
   *
   * @param precomputed for each precomputed kernel in order, its values between the rows. The
   *     caller vouches that each is positive semidefinite. They are not copied.
   */
  public KernelModel fit(DataSet data, Matrix... precomputed) {
    long start = System.nanoTime();
    Classes classes = classes(data);
    double[] costs = Arrays.stream(data.weights()).map(weight -> cost * weight).toArray();
    Optional<List<Gram>> grams =
        Grams.of(kernels, data.features(), precomputed, solver::isCancelled);
    KernelDual dual =
        new KernelDual(
            grams.orElse(List.of()),
            new HingeSum(classes.targets(data), costs),
            new KernelWeights(p));
    Attempt last = new Attempt(dual.constant(kernels.size()), Status.INTERRUPTED, Work.NONE);
    if (grams.isPresent()) {
      last = solve(dual, last.primal);
    }
    KernelPrimal primal = last.primal;
    Summary summary =
        new Summary(
            last.status,
            primal.objective(),
            OptionalDouble.of(Math.min(primal.bound(), primal.objective())),
            primal.gap(),
            0,
            Map.of(),
            List.of(),
            last.work.since(start),
            primal.objective(),
            Diagnosis.ofKernels(kernels, last.status, data));
    return new KernelModel(
        data.schema(), expansion(data, primal), primal.intercept(), classes, Optional.of(summary));
  }

  private record Attempt(KernelPrimal primal, Status status, Work work) {}

  private Attempt solve(KernelDual dual, KernelPrimal start) {
    Problem problem = dual.problem();
    KernelPrimal best = start;
    Work work = Work.NONE;
    Solution solution = null;
    for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
      Solver tighter = solver.withTolerance(5 * solver.tolerance() / Math.pow(10, attempt));
      solution = solution == null ? tighter.solve(problem) : tighter.solve(problem, solution);
      work = work.plus(Work.of(solution));
      best = best.orBetter(dual.certify(solution, solver.tolerance()));
      Status status = solution.status();
      if (best.gap() <= solver.tolerance()) {
        return new Attempt(best, Status.OPTIMAL, work);
      } else if (status == Status.INTERRUPTED || status == Status.LIMIT_REACHED) {
        return new Attempt(best, status, work);
      } else if (status != Status.OPTIMAL) {
        break;
      }
    }
    return new Attempt(best, Status.STALLED, work);
  }

  private KernelModel.Expansion expansion(DataSet data, KernelPrimal primal) {
    double[] a = primal.a();
    int[] rows = Vectors.where(a.length, i -> a[i] != 0);
    Matrix features =
        kernels.stream().allMatch(Kernel::isPrecomputed)
            ? SparseMatrix.of(data.columns(), new int[rows.length + 1], new int[0], new double[0])
            : data.features().selectRows(rows);
    return new KernelModel.Expansion(
        kernels,
        Arrays.stream(primal.theta()).boxed().toList(),
        new SupportVectors(features, Vectors.pick(a, rows), rows, a.length));
  }
}
