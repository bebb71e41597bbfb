package io.smal.internal.strategy;

import io.smal.internal.atom.Atom;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Statement;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One solve: scales the problem, hands it to a schedule, and collects the result. */
final class Run {
  private final Statement statement;
  private final Settings settings;
  private final WorkLimits clock;
  private final Centring centring;
  private final Lagrangian lagrangian;

  Run(Statement statement, List<Term> terms, Settings settings, WorkLimits clock) {
    this.statement = statement;
    this.settings = settings;
    this.clock = clock;
    centring = Centring.apply(terms);
    double[] limits =
        statement.functions().stream()
            .mapToDouble(f -> f.hasLimit() ? f.limit() : Double.NaN)
            .toArray();
    Scales scales = Scaling.of(terms, limits, centring, statement.variables());
    lagrangian = new Lagrangian(terms, statement.constant(), limits, scales, clock.engine);
  }

  Outcome solve(@Nullable WarmStart start, Backends.Choice backend) {
    double[] x =
        start == null ? lagrangian.scales.origin().clone() : start.resume(lagrangian, centring);
    Box box = Term.box(lagrangian.terms, x.length);
    box.clamp(x);
    PenaltyParameters stiffness =
        new PenaltyParameters(lagrangian.functions(), start == null ? 1 : start.kappa());
    stiffness.gradientStepsInVain = start == null ? 0 : start.gradientStepsInVain();
    GapEstimator certificate = new GapEstimator(lagrangian);
    Termination judge = new Termination(lagrangian, certificate, settings, clock);

    Ending ending;
    PaperPlan paper = null;
    if (box.isEmpty() || hasImpossibleLimit()) {
      stiffness.apply(lagrangian);
      judge.verdict(x, x, certificate.assess(x));
      ending = Ending.INFEASIBLE;
    } else if (settings.paper != null) {
      paper = new PaperPlan(lagrangian, certificate, settings, settings.paper, clock, x);
      try (Plan plan = paper) {
        ending = Epochs.run(plan, certificate, judge, clock, x);
      }
    } else {
      ending = new WorkingSets(lagrangian, certificate, judge, stiffness, settings, clock).run(x);
    }
    ending = judge.conclude(ending, x);

    lagrangian.keepDuals(lagrangian.flags(Atom::centred));
    if (paper != null) {
      paper.outputDuals();
    }
    WarmStart restart = WarmStart.of(lagrangian, centring, judge.point(), stiffness);
    Map<String, double[]> multipliers = multipliers();
    if (ending == Ending.OPTIMAL && judge.isBoundTrivial()) {
      multipliers.replaceAll((name, values) -> new double[values.length]);
    }
    return new Outcome(ending, restart, judge.snapshot(), multipliers, backend);
  }

  private boolean hasImpossibleLimit() {
    for (int k = 1; k < lagrangian.functions(); k++) {
      if (lagrangian.limits[k] < 0 && lagrangian.isNonnegative(k)) {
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
      double[] values = {lagrangian.lambda[k]};
      for (Term term : lagrangian.terms) {
        if (term.function == k && term.atom().indicator()) {
          values = term.rows.centres();
        }
      }
      boolean pooled = statement.function(k).kind() == Statement.Kind.POOLED_ROWS;
      multipliers.put(name, pooled ? new double[] {Arrays.stream(values).sum()} : values);
    }
    return multipliers;
  }
}
