package io.smal.cli.option;

import io.smal.BackendInfo;
import io.smal.InnerSolver;
import io.smal.Solver;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to solve. The defaults need no tuning. */
public final class SolverOptions {
  /** The one backend that is left out of the distribution, for its size. */
  public static final BackendInfo ABSENT =
      new BackendInfo(
          "nd4j",
          false,
          "not installed: in a checkout, ./smal builds it for the first run with --backend nd4j;"
              + " elsewhere, put smal-nd4j and its dependencies in SMAL_CLASSPATH");

  @Option(
      names = "--tol",
      paramLabel = "T",
      description = "The relative gap to prove. Default: 1e-6.")
  @Nullable Double tolerance;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (the default), cpu, scalar, nd4j or cuda.")
  public String backend = "auto";

  @Option(names = "--device", paramLabel = "N", description = "Which GPU, counted from 0.")
  @Nullable Integer device;

  @Option(
      names = "--inner",
      paramLabel = "NAME",
      description = "The inner solver: auto (the default), ag (accelerated gradient) or newton.")
  String inner = "auto";

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The most threads. Default: one for each processor.")
  @Nullable Integer threads;

  @Option(
      names = "--max-seconds",
      paramLabel = "S",
      description = "Stop after S seconds of solving in all, with the best result so far.")
  public double seconds = Double.POSITIVE_INFINITY;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "Stop each solve after N inner steps, with the best point so far.")
  @Nullable Long steps;

  public Solver solver() {
    requireInstalled(backend);
    Arguments.require(seconds >= 0, "--max-seconds must be at least 0");
    Solver solver =
        Solver.defaults()
            .withBackend(backend)
            .withInnerSolver(Arguments.choice("--inner", InnerSolver.class, inner));
    if (Double.isFinite(seconds)) {
      solver = solver.withTimeLimit(Duration.ofNanos((long) (1e9 * seconds)));
    }
    solver = Arguments.with(solver, tolerance, Solver::withTolerance);
    solver = Arguments.with(solver, device, Solver::withDevice);
    solver = Arguments.with(solver, threads, Solver::withThreads);
    return Arguments.with(solver, steps, Solver::withStepLimit);
  }

  /** Says how to get the absent backend, which the solver would only call unknown. */
  private static void requireInstalled(String name) {
    Arguments.require(
        !name.equals(ABSENT.name())
            || SolverOptions.class.getResource("/io/smal/nd4j/Nd4jMatrices.class") != null,
        "the " + name + " backend is " + ABSENT.detail());
  }
}
