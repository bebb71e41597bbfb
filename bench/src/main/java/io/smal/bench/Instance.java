package io.smal.bench;

import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solver;
import io.smal.bench.Workload.Kind;
import io.smal.data.DataSet;
import io.smal.model.LinearEstimator;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.NeymanPearson;
import io.smal.model.Regression;
import java.util.Map;

/** A workload's data and its budgets, by the name of the measure. */
record Instance(Kind kind, DataSet data, Map<String, Double> budgets) {
  /** The limit on the mean hinge loss of class 0, in a Neyman-Pearson problem. */
  static final double ALPHA = 0.1;

  static Measure measure(String name) {
    return switch (name) {
      case "l1" -> Measure.l1();
      case "l2" -> Measure.l2();
      case "tv" -> Measure.totalVariation();
      default -> throw new IllegalArgumentException("no measure is named " + name);
    };
  }

  /** Solves through the public API, as a user would. */
  Answer solve(Solver solver) {
    return switch (kind) {
      case REGRESSION, SPARSE_REGRESSION ->
          Answer.of(budgeted(Regression.of(Loss.squared())).solver(solver).fit(data));
      case NEYMAN_PEARSON ->
          Answer.of(
              budgeted(NeymanPearson.protecting("0", ALPHA)).solver(solver).fit(data).model());
      case DENOISING -> {
        Operator errors = Operator.identity(data.rows()).minus(data.response().numbers());
        yield Answer.of(solver.solve(budgeted(errors)));
      }
    };
  }

  /** Returns the problem of the least mean of half squared errors, within the budgets. */
  Problem budgeted(Operator errors) {
    Problem problem = Problem.minimize(Functions.mean(Elementwise.halfSquare(), errors));
    for (Map.Entry<String, Double> budget : budgets.entrySet()) {
      String name = budget.getKey();
      problem =
          problem.subjectTo(name, measure(name).function(data.schema()).atMost(budget.getValue()));
    }
    return problem;
  }

  private <T extends LinearEstimator<T>> T budgeted(T estimator) {
    T result = estimator;
    for (Map.Entry<String, Double> budget : budgets.entrySet()) {
      result = result.budget(measure(budget.getKey()), budget.getValue());
    }
    return result;
  }
}
