package io.smal;

import io.smal.internal.backend.BackendException;
import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.WarmStart;
import io.smal.internal.strategy.Workspace;
import io.smal.internal.strategy.control.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Solves one problem after another, on one thread at a time, and keeps the backend and its data in
 * between. Problems that share a {@link ConvexFunction} object share the work of preparing it. The
 * first problem decides the automatic backend. Every matrix that a session has seen stays loaded
 * until it is closed.
 */
public final class Session implements AutoCloseable {
  private final Workspace workspace;
  private final Stacks stacks = new Stacks();

  Session(Settings settings) {
    workspace = new Workspace(settings);
  }

  /** As {@link Solver#solve(Problem)}. */
  public Solution solve(Problem problem) {
    return solveFrom(problem, null);
  }

  /** As {@link Solver#solve(Problem, Solution)}. */
  public Solution solve(Problem problem, Solution start) {
    // Without a solution, the point or the multipliers have grown without end.
    boolean diverged = start.status() == Status.INFEASIBLE || start.status() == Status.UNBOUNDED;
    return solveFrom(problem, diverged ? null : start.warmStart());
  }

  /** As {@link Solver#solve(Problem, double[])}. */
  public Solution solve(Problem problem, double[] start) {
    return solveFrom(problem, WarmStart.at(Checks.finite("start", start, start.length)));
  }

  private Solution solveFrom(Problem problem, @Nullable WarmStart start) {
    Translation translation = new Translation(problem, stacks);
    Statement statement = translation.statement();
    if (start != null) {
      int length = start.point().length;
      Checks.require(
          length == statement.variables(),
          "the start's length",
          "" + statement.variables(),
          length);
    }
    try {
      Outcome outcome = workspace.solve(statement, start);
      return new Solution(
          outcome, translation.multipliers(outcome.multipliers()), workspace.backend());
    } catch (BackendException e) {
      throw new SolverException(e);
    }
  }

  /** Releases the backend's threads and device memory. */
  @Override
  public void close() {
    stacks.clear();
    workspace.close();
  }
}
