package io.smal.model;

import io.smal.Monitor;
import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.kernel.HingeSum;
import io.smal.internal.model.kernel.KernelLearning;
import io.smal.internal.model.kernel.KernelPrimal;
import io.smal.matrix.DenseMatrix;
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
 * <p>The dual is solved by decomposition, with the kernels' columns computed on demand. A solver
 * that names a schedule or an inner solver is given the whole negated dual instead, with every
 * kernel's matrix in memory. The model's summary is always for the problem above.
 */
public final class MultipleKernel {
  private final List<Kernel> kernels;
  private final double p;
  private final double cost;
  private final Optional<String> positive;
  private final boolean standardized;
  private final Solver solver;

  private MultipleKernel(
      List<Kernel> kernels,
      double p,
      double cost,
      Optional<String> positive,
      boolean standardized,
      Solver solver) {
    this.kernels = kernels;
    this.p = p;
    this.cost = cost;
    this.positive = positive;
    this.standardized = standardized;
    this.solver = solver;
  }

  /** Returns the estimator with p = 1 and C = 1. */
  public static MultipleKernel of(Kernel... kernels) {
    return of(List.of(kernels));
  }

  /** As {@link #of(Kernel...)}. */
  public static MultipleKernel of(List<Kernel> kernels) {
    Require.atLeast("the number of kernels", 1, kernels.size());
    return new MultipleKernel(
        List.copyOf(kernels), 1, 1, Optional.empty(), false, Solver.defaults());
  }

  /** Sets p. At 1 few kernels get weight, and at infinity all get 1. */
  public MultipleKernel norm(double p) {
    Require.value(p >= 1, "p", "at least 1", p);
    return new MultipleKernel(kernels, p, cost, positive, standardized, solver);
  }

  /** Sets C, the cost of a unit of hinge loss in a row of weight 1. */
  public MultipleKernel cost(double cost) {
    return new MultipleKernel(
        kernels, p, Require.positive("C", cost), positive, standardized, solver);
  }

  /** Names the class with y = 1. The default is the later of two labels. */
  public MultipleKernel positive(String label) {
    return new MultipleKernel(kernels, p, cost, Optional.of(label), standardized, solver);
  }

  /**
   * Has the kernels read each feature less its mean, over its standard deviation. The model keeps
   * both, and takes new rows in the units of the data.
   */
  public MultipleKernel standardize() {
    return new MultipleKernel(kernels, p, cost, positive, true, solver);
  }

  Classes classes(DataSet data) {
    return Classes.find(data, positive);
  }

  /** Chooses the solver, with its tolerance, backend, limits, listeners and cancellation. */
  public MultipleKernel solver(Solver solver) {
    return new MultipleKernel(kernels, p, cost, positive, standardized, solver);
  }

  /**
   * Fits a classifier.
   *
   * @param precomputed for each precomputed kernel in order, its values between the rows. The
   *     caller vouches that each is positive semidefinite. They are not copied.
   */
  public KernelModel fit(DataSet data, Matrix... precomputed) {
    Require.plain(data);
    long start = System.nanoTime();
    Classes classes = classes(data);
    double[] costs = Arrays.stream(data.weights()).map(weight -> cost * weight).toArray();
    HingeSum hinge = new HingeSum(classes.targets(data), costs);
    Optional<Standardization> standardization = standardization(data);
    KernelLearning learning =
        new KernelLearning(
            data,
            Kernel.functions(kernels),
            standardization.map(Standardization::scaling),
            precomputed,
            hinge,
            p);
    KernelLearning.Result result;
    Work work;
    try (Monitor monitor = solver.openMonitor()) {
      result = learning.solve(solver, monitor);
      work =
          monitor.isMethodPrescribed()
              ? result.solves().stream().map(Work::of).reduce(Work.NONE, Work::plus)
              : Work.of(monitor, result.passes());
    }
    KernelPrimal primal = result.primal();
    Summary summary =
        new Summary(
            result.status(),
            primal.objective(),
            OptionalDouble.of(Math.min(primal.bound(), primal.objective())),
            primal.gap(),
            0,
            Map.of(),
            List.of(),
            work.since(start),
            primal.objective(),
            standardized ? List.of() : Diagnosis.ofKernels(kernels, result.status(), data));
    double[] scores = Arrays.stream(primal.scores()).map(s -> s + primal.intercept()).toArray();
    return new KernelModel(
        data.schema(),
        expansion(data, primal),
        standardization,
        primal.intercept(),
        classes,
        Optional.of(new KernelModel.Fit(summary, data, scores)));
  }

  /** Centring would fill sparse rows, and only a polynomial kernel's model depends on it. */
  private Optional<Standardization> standardization(DataSet data) {
    boolean centred =
        data.features() instanceof DenseMatrix
            || Kernel.functions(kernels).stream()
                .anyMatch(kernel -> kernel.degree() > 0 && !kernel.isLinear());
    return standardized ? Optional.of(Standardization.of(data, centred)) : Optional.empty();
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
