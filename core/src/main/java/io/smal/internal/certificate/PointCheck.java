package io.smal.internal.certificate;

import io.smal.internal.certificate.BoundSearch.Correction;
import io.smal.internal.certificate.BoundSearch.Options;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The certificate at one point. Ask for a bound before the evaluation, and one pass over the data
 * serves both.
 */
public final class PointCheck {
  /**
   * Compensated products are tried when rounding has cost this share of the gap that is allowed.
   */
  private static final double NOTABLE_ROUNDING = 0.01;

  /** A point that leaves this share of a limit unused is taken not to be held by it. */
  private static final double CLEAR_SLACK = 0.01;

  /**
   * How much work a bound may take, in rough nanoseconds.
   *
   * @param first for a first bound
   * @param extra for improving it
   * @param mayBegin whether there is time for a piece of work
   * @param last whether no better duals will come, so that every means is worth a try
   */
  public record Work(double first, double extra, DoublePredicate mayBegin, boolean last) {
    public Work(double first, double extra, DoublePredicate mayBegin) {
      this(first, extra, mayBegin, false);
    }
  }

  final Certificate certificate;
  final List<TermCheck> terms = new ArrayList<>();
  final double[] x;
  private final double accuracy;
  private final Units units;
  private @Nullable Evaluation evaluation;

  PointCheck(Certificate certificate, double[] x, double accuracy, Units units) {
    this.certificate = certificate;
    this.x = x;
    this.accuracy = accuracy;
    this.units = units;
    for (TermCheck term : certificate.terms) {
      terms.add(term.expectingValueAt(x));
    }
  }

  /** Returns the objective and the violation. */
  public Evaluation evaluation() {
    evaluation = evaluation == null ? evaluate() : evaluation;
    return evaluation;
  }

  private Evaluation evaluate() {
    Statement statement = certificate.statement;
    double[] values = new double[statement.functions().size()];
    double outlying = 0;
    double violation = 0;
    for (int t = 0; t < terms.size(); t++) {
      Statement.Part part = statement.parts().get(t);
      TermCheck.Value value = terms.get(t).value(x, accuracy, units);
      values[part.function()] += part.weight() * value.value();
      outlying += part.function() == 0 ? part.weight() * value.outlying() : 0;
      violation = Math.max(violation, value.violation());
    }
    double[] excesses = new double[values.length];
    for (int k = 1; k < values.length; k++) {
      if (statement.function(k).hasLimit()) {
        excesses[k] = values[k] - statement.function(k).limit();
        violation = Math.max(violation, excesses[k] / unit(k));
      }
    }
    double objective = values[0] + statement.constant();
    return new Evaluation(objective, Math.abs(objective - outlying), violation, excesses);
  }

  /** Returns what a limit's excess is measured against, which is the limit unless that is zero. */
  private double unit(int function) {
    double limit = Math.abs(certificate.statement.function(function).limit());
    double unit = units.limit(function);
    return unit > limit
        ? Math.min(unit, ZeroBudget.unit(certificate.statement, function, x, units))
        : unit;
  }

  /**
   * Returns the best bound found from some duals, by the cheapest means that are enough.
   *
   * @param gap gives how far below the objective a bound is enough, which may be infinite
   */
  public LowerBound bound(Duals duals, ToDoubleFunction<Evaluation> gap, Work work) {
    Effort first = certificate.effort(work.first, work.mayBegin);
    BoundSearch quick = new BoundSearch(this, duals, new Options(true, false, false), first);
    LowerBound found = quick.run(Double.NEGATIVE_INFINITY);
    double allowed = gap.applyAsDouble(evaluation());
    boolean rounded = quick.rounding() > NOTABLE_ROUNDING * allowed;
    return improve(found, duals, true, rounded, evaluation().objective() - allowed, work);
  }

  /**
   * Returns whether some duals prove that no point meets the constraints: their sum, weighted by
   * the multipliers, exceeds its limit everywhere by more than the margin.
   */
  public boolean provesInfeasibility(Duals duals, double margin, Work work) {
    Effort first = certificate.effort(work.first, work.mayBegin);
    BoundSearch quick = new BoundSearch(this, duals, new Options(false, false, false), first);
    LowerBound found = quick.run(margin);
    boolean rounded = quick.rounding() > NOTABLE_ROUNDING * margin;
    return improve(found, duals, false, rounded, margin, work).value() > margin;
  }

  /** Tries compensated products, the face, and then other corrections, until a bound is enough. */
  private LowerBound improve(
      LowerBound found,
      Duals duals,
      boolean withObjective,
      boolean rounded,
      double enough,
      Work work) {
    Effort extra = certificate.effort(work.extra, work.mayBegin);
    LowerBound best = found;
    boolean compensated = best.value() < enough && rounded && extra.affordsCompensatedPass();
    if (compensated) {
      Effort again = certificate.effort(work.first, work.mayBegin);
      Options options = new Options(withObjective, false, true);
      best = best.orBetter(new BoundSearch(this, duals, options, again).run(enough));
    }
    // The face has every free direction of the whole, and more.
    boolean hopeful =
        best.obstacle() == Obstacle.NONE || best.obstacle() == Obstacle.NO_FEASIBLE_DUAL;
    List<Options> tries = new ArrayList<>();
    if (hopeful) {
      tries.add(new Options(withObjective, true, compensated));
    }
    if (hopeful && IntStream.range(0, terms.size()).anyMatch(certificate::sharesItsScale)) {
      tries.add(new Options(withObjective, false, compensated, Correction.KEEPING_TOTALS));
      tries.add(new Options(withObjective, true, compensated, Correction.KEEPING_TOTALS));
    }
    if (work.last) {
      tries.add(new Options(withObjective, true, true, Correction.WITHOUT_PIVOTS));
    }
    for (Options options : tries) {
      if (best.value() < enough) {
        Duals tried = withObjective && options.onFace() ? complementary(duals) : duals;
        best = best.orBetter(new BoundSearch(this, tried, options, extra).run(enough));
      }
    }
    return best;
  }

  /** Returns the duals without the multipliers of the limits that the point is well within. */
  private Duals complementary(Duals duals) {
    double[] multipliers = duals.multipliers().clone();
    for (int k = 1; k < multipliers.length; k++) {
      double limit = Math.abs(certificate.statement.function(k).limit());
      boolean slack = limit > 0 && evaluation().excesses()[k] < -CLEAR_SLACK * limit;
      multipliers[k] = slack ? 0 : multipliers[k];
    }
    return new Duals(multipliers, duals.terms());
  }
}
