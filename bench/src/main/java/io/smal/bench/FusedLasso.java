package io.smal.bench;

import io.smal.Operator;
import io.smal.Problem;
import io.smal.Progress;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.bench.Workload.Kind;
import io.smal.data.DataSet;
import java.util.ArrayList;
import java.util.List;

/** The paper's problem on our data: least squares within an l1 and a tv budget. */
record FusedLasso(int columns, Instance instance, Problem problem, double optimum) {
  private static final int ROWS = 100;

  /** A solve, and its state after each epoch. */
  record Trial(Solution solution, List<Progress> epochs) {}

  static FusedLasso of(int columns) {
    Instance instance = Generator.generate(Kind.REGRESSION, ROWS, columns, List.of("l1", "tv"));
    DataSet data = instance.data();
    Problem problem =
        instance.budgeted(Operator.of(data.features()).minus(data.response().numbers()));
    Solution reference = Solver.defaults().withTolerance(1e-10).solve(problem);
    if (reference.status() != Status.OPTIMAL) {
      throw new IllegalStateException("no optimum at " + columns + " columns: " + reference);
    }
    return new FusedLasso(columns, instance, problem, reference.objective());
  }

  Trial solve(Solver solver) {
    List<Progress> epochs = new ArrayList<>();
    return new Trial(solver.withListener(epochs::add).solve(problem), epochs);
  }

  /** Returns {@code (f - f*) / f*}, which is negative only outside the budgets. */
  double error(double objective) {
    return (objective - optimum) / optimum;
  }
}
