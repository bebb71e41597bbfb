package io.smal.internal.model.kernel;

import io.smal.Monitor;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A problem of multiple kernel learning, and the choice of its method.
 *
 * @param precomputed the matrix of each precomputed kernel, in order
 * @param p the norm that confines the kernels' weights
 */
public record KernelLearning(
    DataSet data,
    List<KernelFunction> kernels,
    Optional<FeatureScaling> scaling,
    Matrix[] precomputed,
    HingeSum hinge,
    double p) {
  /** The cache of columns may take one such part of the free heap, and the working sets another. */
  private static final int HEAP_PARTS = 4;

  private static final long MOST_CACHE_BYTES = 1L << 31;

  /**
   * How the learning ended.
   *
   * @param solves those of the general solver, which takes the problem if its method is prescribed
   * @param passes over the kernels' matrices
   */
  public record Result(KernelPrimal primal, Status status, List<Solution> solves, double passes) {}

  /** Solves under a monitor that the solver has opened. */
  public Result solve(Solver solver, Monitor monitor) {
    long taken =
        Stream.concat(Stream.of(data.features()), Stream.of(precomputed))
            .mapToLong(KernelLearning::bytes)
            .sum();
    long heap = Math.max(0, Runtime.getRuntime().maxMemory() - taken);
    long cache = monitor.isMethodPrescribed() ? 0 : Math.min(MOST_CACHE_BYTES, heap / HEAP_PARTS);
    Grams grams = new Grams(kernels, data, scaling, precomputed, cache, monitor);
    KernelDual dual = new KernelDual(grams, hinge, new KernelWeights(p));
    KernelDual.Result result =
        monitor.isMethodPrescribed()
            ? new KernelProgram(dual, solver)
                .solve(heap)
                .orElseGet(
                    () -> new KernelDual.Result(dual.constant(), Status.INTERRUPTED, List.of()))
            : new Decomposition(dual, solver.tolerance(), heap / HEAP_PARTS, monitor).solve();
    return new Result(result.primal(), result.status(), result.solves(), grams.passes());
  }

  private static long bytes(Matrix matrix) {
    return matrix.entries()
        * (matrix instanceof DenseMatrix dense ? dense.isSinglePrecision() ? 4 : 8 : 12);
  }
}
