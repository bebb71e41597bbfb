package io.smal.model;

import io.smal.Problem;
import io.smal.Session;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import org.jspecify.annotations.Nullable;

/** A session in which each problem starts from the last solution that is worth starting from. */
final class WarmSolver implements AutoCloseable {
  private final Session session;
  private final double[] first;
  private @Nullable Solution last;

  WarmSolver(Solver solver, double[] first) {
    this.first = first;
    session = solver.openSession();
  }

  Solution solve(Problem problem) {
    Solution solution = last == null ? session.solve(problem, first) : session.solve(problem, last);
    // The multipliers of an infeasible problem, and the point of an unbounded one, have run off.
    if (solution.status() != Status.INFEASIBLE && solution.status() != Status.UNBOUNDED) {
      last = solution;
    }
    return solution;
  }

  @Override
  public void close() {
    session.close();
  }
}
