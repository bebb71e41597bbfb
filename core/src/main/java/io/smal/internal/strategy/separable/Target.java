package io.smal.internal.strategy.separable;

import io.smal.internal.certificate.Evaluation;
import io.smal.internal.certificate.LowerBound;
import io.smal.internal.certificate.SeparableCertificate.Finding;
import io.smal.internal.inner.coordinate.Descent.Iterate;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.WarmStart;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import io.smal.internal.strategy.control.WorkLimits;
import java.util.LinkedHashMap;
import java.util.Map;

/** One problem of a path: the point last proposed for it, what is proven, and the work spent. */
final class Target {
  final SeparableProblem problem;
  private final double leastDivisor;
  private final Settings settings;

  Iterate proposal = Iterate.at(SparsePoint.ORIGIN);

  /** Whether the proposal solves the problem on its working set, as far as the solver can tell. */
  boolean solved;

  /** Whether it was solved at a higher level than its own. */
  boolean floored;

  /** The latest proposals in a row that were not solved. */
  int stalls;

  int rounds;
  long steps;
  double seconds;
  double entries;
  private LowerBound bound;

  Target(SeparableProblem problem, double leastDivisor, Settings settings) {
    this.leastDivisor = leastDivisor;
    this.problem = problem;
    // No term is ever negative.
    bound = LowerBound.of(problem.statement().constant());
    this.settings = settings;
  }

  /** Returns whether its limits leave room, after so many more seconds. */
  boolean hasRoom(double more) {
    return steps < settings.steps && seconds + more < settings.seconds;
  }

  /** Takes in what was found at the proposal, and returns whether that is optimal. */
  boolean isOptimal(Finding finding) {
    rounds++;
    bound = finding.bound().value() > bound.value() ? finding.bound() : bound;
    Evaluation evaluation = finding.evaluation();
    double gap = Math.abs(evaluation.objective() - bound.value()) + finding.error();
    // A point on the way may be near enough, but one more round makes it exact.
    boolean onTheWay = floored && !problem.isBudget(problem.measures().leadingNorm());
    return evaluation.violation() <= settings.allowedViolation()
        && !onTheWay
        && (gap < settings.tolerance * evaluation.divisor() || isZero(finding));
  }

  /** Returns whether the objective's terms, which are never negative, all but vanish. */
  private boolean isZero(Finding finding) {
    double terms = finding.evaluation().objective() - problem.statement().constant();
    return terms + finding.error() < settings.tolerance * leastDivisor;
  }

  /** Returns the relative gap of a finding. */
  double gap(Finding finding) {
    Evaluation evaluation = finding.evaluation();
    return (evaluation.objective() - finding.bound().value()) / divisor(evaluation);
  }

  private double divisor(Evaluation evaluation) {
    return Math.max(evaluation.divisor(), leastDivisor);
  }

  Snapshot snapshot(Evaluation evaluation) {
    double difference = Math.abs(evaluation.objective() - bound.value());
    return new Snapshot(
        rounds,
        steps,
        entries / Math.max(1, problem.loss().map().matrix().entries()),
        seconds,
        evaluation.objective(),
        evaluation.violation(),
        Math.min(bound.value(), evaluation.objective()),
        difference == 0 ? 0 : difference / divisor(evaluation));
  }

  WorkLimits.Spent spent() {
    return new WorkLimits.Spent(rounds, steps, seconds, entries);
  }

  Outcome outcome(Ending ending, Finding finding) {
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    for (int kind : problem.budgets()) {
      Statement.Function budget = problem.statement().function(problem.functions()[kind]);
      double unspent = -finding.evaluation().excesses()[problem.functions()[kind]];
      boolean slack =
          ending == Ending.OPTIMAL && unspent > Math.sqrt(settings.tolerance) * budget.limit();
      double level = budget.limit() == 0 ? finding.needed()[kind] : slack ? 0 : multipliers()[kind];
      if (budget.name() != null) {
        multipliers.put(budget.name(), new double[] {level / problem.factors()[kind]});
      }
    }
    return new Outcome(
        ending,
        WarmStart.at(proposal.point().dense(problem)),
        snapshot(finding.evaluation()),
        divisor(finding.evaluation()),
        multipliers,
        bound.dependent(),
        new int[0]);
  }

  /** Returns the proposal's levels. The certificate finds that of a budget of zero. */
  double[] multipliers() {
    double[] multipliers = proposal.levels().clone();
    for (int kind : problem.budgets()) {
      multipliers[kind] = problem.limit(kind) == 0 ? 0 : multipliers[kind];
    }
    return multipliers;
  }
}
