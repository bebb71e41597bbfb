package io.smal.internal.certificate;

import io.smal.internal.backend.Engine;
import io.smal.internal.certificate.BoundSearch.Options;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.ImpliedBounds;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.PrimalDual;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Checks what a solver proposes, on the original problem. Each answer is a function of the problem
 * and the arguments alone: it forms its own products, changes nothing, and holds however the point
 * was found. {@code docs/method.md} derives the bound.
 */
public final class Certificate {
  /**
   * Compensated products are tried when rounding has cost this share of the gap that is allowed.
   */
  private static final double NOTABLE_ROUNDING = 0.01;

  /** A point that leaves this share of a limit unused is taken not to be held by it. */
  private static final double CLEAR_SLACK = 0.01;

  /**
   * What a bound is wanted for.
   *
   * @param evaluation of the proposed point
   * @param gap the search ends at a bound this close to the objective
   * @param work about the most nanoseconds for the first bound
   * @param extraWork about the most for improving it
   * @param stopped whether to give up
   */
  public record Request(
      Evaluation evaluation, double gap, double work, double extraWork, BooleanSupplier stopped) {}

  final Statement statement;
  final Engine engine;
  final List<TermCheck> checks = new ArrayList<>();
  final Box box;
  final int intercept;
  private final double entries;

  public Certificate(Statement statement, Engine engine) {
    this.statement = statement;
    this.engine = engine;
    box = ImpliedBounds.of(statement);
    int last = -1;
    double count = 0;
    for (int t = 0; t < statement.parts().size(); t++) {
      Statement.Part part = statement.parts().get(t);
      TermCheck check =
          isScalable(t)
              ? new LocalCheck((LocalTerm) part.term(), engine, true)
              : TermCheck.of(part.term(), engine);
      checks.add(check);
      count += check.entries();
      last = Math.max(last, part.term().intercept());
    }
    intercept = last;
    entries = count;
  }

  /** Returns whether a part is all that a limit holds, and has one scale, as a CVaR does. */
  private boolean isScalable(int t) {
    List<Statement.Part> parts = statement.parts();
    int function = parts.get(t).function();
    return statement.function(function).hasLimit()
        && parts.get(t).term() instanceof LocalTerm term
        && !term.atom().nonnegative()
        && term.isLossOrMeasure()
        && (t == 0 || parts.get(t - 1).function() != function)
        && (t + 1 == parts.size() || parts.get(t + 1).function() != function);
  }

  /** Evaluates a point, with products whose relative error is at most the accuracy. */
  public Evaluation evaluate(double[] x, double accuracy, Units units) {
    double[] values = new double[statement.functions().size()];
    double outlying = 0;
    double violation = 0;
    for (int t = 0; t < checks.size(); t++) {
      Statement.Part part = statement.parts().get(t);
      TermCheck.Value value = checks.get(t).value(x, accuracy, units);
      values[part.function()] += part.weight() * value.value();
      outlying += part.function() == 0 ? part.weight() * value.outlying() : 0;
      violation = Math.max(violation, value.violation());
    }
    double[] excesses = new double[values.length];
    for (int k = 1; k < values.length; k++) {
      if (statement.function(k).hasLimit()) {
        excesses[k] = values[k] - statement.function(k).limit();
        violation = Math.max(violation, excesses[k] / units.limit(k));
      }
    }
    double objective = values[0] + statement.constant();
    return new Evaluation(objective, Math.abs(objective - outlying), violation, excesses);
  }

  /** Returns the bound that needs no duals: that of an objective whose terms are never negative. */
  public LowerBound trivialBound() {
    return statement.function(0).nonnegative()
        ? LowerBound.of(statement.constant())
        : LowerBound.none(Obstacle.NO_FEASIBLE_DUAL);
  }

  /** Returns the best bound found from the duals, by the cheapest means that reach the request. */
  public LowerBound bound(PrimalDual proposed, Request request) {
    return search(proposed, request, true, request.evaluation.objective() - request.gap);
  }

  /**
   * Returns whether the constraints' duals prove that no point meets the constraints: their sum,
   * weighted by the multipliers, exceeds its limit everywhere by more than the request's gap.
   */
  public boolean provesInfeasibility(PrimalDual proposed, Request request) {
    return search(proposed, request, false, request.gap).value() > request.gap;
  }

  /** Returns whether the constraints contradict each other with no need of duals. */
  public boolean isPlainlyInfeasible(Units units) {
    for (Statement.Function function : statement.functions()) {
      if (function.limit() < 0 && function.nonnegative()) {
        return true;
      }
    }
    return Box.of(statement).isEmpty(units);
  }

  /** Returns the duals without the multipliers of the limits that the point is well within. */
  private PrimalDual complementary(PrimalDual proposed, Evaluation evaluation) {
    double[] multipliers = proposed.multipliers().clone();
    for (int k = 1; k < multipliers.length; k++) {
      double limit = Math.abs(statement.function(k).limit());
      multipliers[k] =
          limit > 0 && evaluation.excesses()[k] < -CLEAR_SLACK * limit ? 0 : multipliers[k];
    }
    return new PrimalDual(proposed.x(), multipliers, proposed.duals());
  }

  private LowerBound search(
      PrimalDual proposed, Request request, boolean withObjective, double enough) {
    Effort first = new Effort(request.work, entries, statement.variables(), request.stopped);
    Effort extra = new Effort(request.extraWork, entries, statement.variables(), request.stopped);
    double objective = request.evaluation.objective();
    Options options = new Options(withObjective, false, false);
    BoundSearch quick = new BoundSearch(this, proposed, objective, enough, options, first);
    LowerBound best = quick.run();
    if (best.value() < enough
        && quick.rounding() > NOTABLE_ROUNDING * request.gap
        && extra.affordsCompensatedPass()) {
      options = new Options(withObjective, false, true);
      best =
          best.orBetter(new BoundSearch(this, proposed, objective, enough, options, first).run());
    }
    // The face has every free direction of the whole, and more.
    boolean hopeful =
        best.obstacle() == Obstacle.NONE || best.obstacle() == Obstacle.NO_FEASIBLE_DUAL;
    if (best.value() < enough && hopeful) {
      PrimalDual tried = withObjective ? complementary(proposed, request.evaluation) : proposed;
      options = new Options(withObjective, true, options.compensated());
      best = best.orBetter(new BoundSearch(this, tried, objective, enough, options, extra).run());
    }
    return best;
  }
}
