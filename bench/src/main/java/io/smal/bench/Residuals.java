package io.smal.bench;

import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Statement.Kind;
import io.smal.internal.problem.Statement.Part;
import io.smal.internal.strategy.control.PaperRules;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimator;
import io.smal.internal.strategy.estimate.PrimalValues;
import io.smal.internal.strategy.paper.PaperPlan;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Runs one of the paper's schedules without T2, and records what T2 would test after each epoch.
 * Any rule for stopping can then be tried on the record, and the solver need not offer it.
 */
final class Residuals {
  /**
   * The state after an epoch.
   *
   * @param residual {@code gamma |gradient|} at the iterate, in the problem's scales. That is the
   *     length of the natural map, as long as the step stays inside X.
   * @param violation that of the iterate
   * @param objective that of the point which the schedule would return
   */
  record Epoch(int number, double residual, double violation, double objective) {}

  private Residuals() {}

  /** Returns the epochs that are completed within so many inner steps of AG. */
  static List<Epoch> of(Instance instance, PaperRules rules, long steps) {
    Settings settings = new Settings();
    settings.steps = steps;
    settings.allowNewton = false;
    List<Epoch> epochs = new ArrayList<>();
    try (Engine engine = new Engine(new ScalarBackend())) {
      Lagrangian lagrangian = lagrangian(statement(instance), engine);
      WorkLimits limits = new WorkLimits(settings, engine, WorkLimits.Spent.NOTHING);
      double[] x = new double[lagrangian.variables()];
      try (PaperPlan plan =
          new PaperPlan(lagrangian, new GapEstimator(lagrangian), settings, rules, limits, x)) {
        for (int k = 1; k <= rules.epochs; k++) {
          plan.chooseParameters();
          if (!plan.minimize(x)) {
            break;
          }
          epochs.add(
              new Epoch(
                  k,
                  rules.gamma(k) * gradientNorm(lagrangian, x),
                  PrimalValues.at(lagrangian, x).violation(),
                  PrimalValues.at(lagrangian, plan.output(x)).objective()));
          plan.updateDuals(x);
        }
      }
    }
    return epochs;
  }

  private static double gradientNorm(Lagrangian lagrangian, double[] x) {
    double[] gradient = new double[x.length];
    lagrangian.liveGradient(x, gradient);
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      squares += gradient[j] * gradient[j] / lagrangian.scales.metric()[j];
    }
    return Math.sqrt(squares / lagrangian.scales.objective());
  }

  /** The problem of {@link FusedLasso}, in the solver's own terms. */
  private static Statement statement(Instance instance) {
    Matrix features = instance.data().features();
    double[] ones = AffineMap.ones(features.rows());
    double[] offsets = Arrays.stream(instance.data().response().numbers()).map(y -> -y).toArray();
    LocalTerm loss =
        new LocalTerm(Huber.SQUARE, AffineMap.of(features).withRows(ones, offsets), ones);
    LocalTerm l1 = LocalTerm.plain(Interval.ABSOLUTE, features.columns());
    LocalTerm tv = differences(features.columns());
    Statement.Builder builder = new Statement.Builder();
    builder.add(Kind.OBJECTIVE, null, 0, List.of(new Part(0, 1.0 / features.rows(), loss)));
    instance
        .budgets()
        .forEach(
            (name, limit) ->
                builder.add(
                    Kind.LIMIT, name, limit, List.of(new Part(0, 1, name.equals("l1") ? l1 : tv))));
    return builder.build(features.columns(), 0);
  }

  private static LocalTerm differences(int columns) {
    int rows = columns - 1;
    int[] starts = new int[rows + 1];
    int[] indices = new int[2 * rows];
    double[] values = new double[2 * rows];
    Arrays.setAll(starts, i -> 2 * i);
    Arrays.setAll(indices, k -> k / 2 + k % 2);
    Arrays.setAll(values, k -> k % 2 == 0 ? -1 : 1);
    AffineMap map = AffineMap.of(SparseMatrix.of(columns, starts, indices, values));
    return new LocalTerm(Interval.ABSOLUTE, map, AffineMap.ones(rows));
  }

  private static Lagrangian lagrangian(Statement statement, Engine engine) {
    List<Term> terms =
        statement.parts().stream()
            .map(
                part ->
                    new Term(part.function(), part.weight(), Evaluators.open(part.term(), engine)))
            .toList();
    double[] zero = new double[statement.variables()];
    Scales scales = Scaling.of(terms, statement.functions(), Centring.apply(terms), zero);
    return new Lagrangian(terms, 0, statement.functions(), scales, engine);
  }
}
