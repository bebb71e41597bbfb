package io.smal.internal.strategy;

import io.smal.internal.atom.Atom;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.adaptive.PenaltyParameters;
import io.smal.internal.strategy.adaptive.WorkingSets;
import io.smal.internal.strategy.choice.Backends;
import io.smal.internal.strategy.choice.InnerChoice;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.paper.PaperPlan;
import io.smal.internal.strategy.termination.GapEstimate;
import io.smal.internal.strategy.termination.GapEstimator;
import io.smal.internal.strategy.termination.Termination;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One solve: scales the problem, hands it to a schedule, and collects the result. */
final class Run {
  private final Statement statement;
  private final Settings settings;
  private final WorkLimits limits;
  private final Centring centring;
  private final Lagrangian lagrangian;

  Run(Statement statement, List<Term> terms, Settings settings, WorkLimits limits) {
    this.statement = statement;
    this.settings = settings;
    this.limits = limits;
    centring = Centring.apply(terms);
    Scales scales = Scaling.of(terms, statement.functions(), centring, statement.variables());
    lagrangian =
        new Lagrangian(terms, statement.constant(), statement.functions(), scales, limits.engine);
  }

  Outcome solve(@Nullable WarmStart start, Backends.Choice backend) {
    double[] x =
        start == null ? lagrangian.scales.origin().clone() : start.resume(lagrangian, centring);
    Box box = Term.box(lagrangian.terms, x.length);
    box.clamp(x);
    PenaltyParameters penalties =
        new PenaltyParameters(lagrangian.functions(), start == null ? 1 : start.kappa());
    InnerChoice.History history =
        new InnerChoice.History(start == null ? 0 : start.gradientStepsInVain());
    GapEstimator estimator = new GapEstimator(lagrangian);
    Termination termination = new Termination(lagrangian, estimator, settings, limits);

    Ending ending;
    PaperPlan paper = null;
    if (box.isEmpty() || hasImpossibleLimit()) {
      penalties.apply(lagrangian);
      lagrangian.moveTo(x);
      termination.verdict(x, x, estimator.estimate(x));
      ending = Ending.INFEASIBLE;
    } else if (settings.paper != null) {
      paper = new PaperPlan(lagrangian, estimator, settings, settings.paper, limits, x);
      try (Plan<GapEstimate> plan = paper) {
        ending = Epochs.run(lagrangian, plan, estimator, termination, limits, x);
      }
    } else {
      ending =
          new WorkingSets(lagrangian, estimator, termination, penalties, history, settings, limits)
              .run(x);
    }
    ending = termination.conclude(ending, x);

    lagrangian.keepDuals(lagrangian.flags(Atom::centred));
    if (paper != null) {
      paper.outputDuals();
    }
    WarmStart warmStart =
        WarmStart.of(lagrangian, centring, termination.point(), penalties.kappa(), history);
    Map<String, double[]> multipliers = multipliers();
    if (ending == Ending.OPTIMAL && termination.isBoundTrivial()) {
      multipliers.replaceAll((name, values) -> new double[values.length]);
    }
    return new Outcome(ending, warmStart, termination.snapshot(), multipliers, backend);
  }

  private boolean hasImpossibleLimit() {
    for (int k = 1; k < lagrangian.functions(); k++) {
      if (lagrangian.limit(k) < 0 && lagrangian.isNonnegative(k)) {
        return true;
      }
    }
    return false;
  }

  private Map<String, double[]> multipliers() {
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    for (int k = 1; k < lagrangian.functions(); k++) {
      String name = statement.function(k).name();
      if (name == null) {
        continue;
      }
      double[] values = {lagrangian.lambda(k)};
      for (Term term : lagrangian.terms) {
        if (term.function == k && term.atom().indicator()) {
          values = term.evaluator.centres();
        }
      }
      boolean pooled = statement.function(k).kind() == Statement.Kind.POOLED_ROWS;
      multipliers.put(name, pooled ? new double[] {Arrays.stream(values).sum()} : values);
    }
    return multipliers;
  }
}
