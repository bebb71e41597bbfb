package io.smal.internal.strategy;

import io.smal.internal.atom.Atom;
import io.smal.internal.certificate.Evaluation;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.adaptive.PenaltyParameters;
import io.smal.internal.strategy.adaptive.WorkingSets;
import io.smal.internal.strategy.barrier.BarrierPlan;
import io.smal.internal.strategy.choice.Allowance;
import io.smal.internal.strategy.choice.BarrierChoice;
import io.smal.internal.strategy.choice.DualChoice;
import io.smal.internal.strategy.choice.InnerChoice;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import io.smal.internal.strategy.estimate.GapEstimate;
import io.smal.internal.strategy.estimate.GapEstimator;
import io.smal.internal.strategy.paper.PaperPlan;
import io.smal.internal.strategy.termination.Termination;
import io.smal.internal.strategy.termination.Verdict;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a problem under one set of scales: hands it to a schedule, and collects the
 * result.
 */
final class Run {
  private final Job job;
  private final Lagrangian lagrangian;
  private final GapEstimator estimator;
  private final Termination termination;
  private final PenaltyParameters penalties;
  private final InnerChoice.History history;
  private final double[] x;
  private final boolean warm;
  private boolean usedBarrier;

  Run(Job job, ScaledLimits scaled, @Nullable WarmStart start) {
    this.job = job;
    warm = start != null && start.lambda().length > 0;
    Scales scales = scaled.scales();
    lagrangian =
        new Lagrangian(
            job.terms(),
            job.statement().constant(),
            scaled.functions(),
            scales,
            job.limits().engine);
    lagrangian.forgetDuals();
    x = start == null ? scales.origin().clone() : start.resume(lagrangian, job.centring());
    Term.box(lagrangian.terms, x.length).clamp(x);
    penalties = new PenaltyParameters(lagrangian.functions(), start == null ? 1 : start.kappa());
    history = new InnerChoice.History(start == null ? 0 : start.gradientStepsInVain());
    estimator = new GapEstimator(lagrangian);
    termination =
        new Termination(
            lagrangian,
            job.centring(),
            estimator,
            job.proof(),
            job.incumbent(),
            job.settings(),
            job.limits());
  }

  /**
   * Runs the schedule.
   *
   * @param firstTry whether any inner solver may run, and not only AG and semismooth Newton
   */
  Outcome solve(boolean firstTry) {
    Settings settings = job.settings();
    if (job.proof().isPlainlyInfeasible(lagrangian.scales)) {
      penalties.apply(lagrangian);
      lagrangian.moveTo(x);
      termination.verdict(x, x, estimator.estimate(x));
      return outcome(conclude(Ending.INFEASIBLE));
    }
    if (settings.paper == null) {
      return outcome(conclude(firstTry ? byCheapest() : smoothed(Allowance.UNLIMITED)));
    }
    PaperPlan plan =
        new PaperPlan(lagrangian, estimator, settings, settings.paper, job.limits(), x);
    Ending ending;
    try (plan) {
      ending = epochs(plan);
    }
    Verdict verdict = conclude(ending);
    plan.outputDuals();
    return outcome(verdict);
  }

  /** Runs the barrier method alone, if it serves the problem. */
  Optional<Outcome> solveByBarrier() {
    try (BarrierChoice barrier = barrierChoice().orElse(null)) {
      penalties.apply(lagrangian);
      return Optional.ofNullable(barrier)
          .flatMap(this::byBarrier)
          .map(this::conclude)
          .map(this::outcome);
    }
  }

  boolean usedBarrier() {
    return usedBarrier;
  }

  private Optional<BarrierChoice> barrierChoice() {
    return termination.isOverdue()
        ? Optional.empty()
        : BarrierChoice.of(lagrangian, job.settings(), job.limits(), warm, x);
  }

  /** Tries dual coordinate ascent, and then smoothing and the barrier method. */
  private Ending byCheapest() {
    penalties.apply(lagrangian);
    Ending ending =
        DualChoice.plan(lagrangian, job.settings(), job.limits(), x)
            .map(this::epochs)
            .orElse(Ending.STALLED);
    if (ending != Ending.STALLED) {
      return ending;
    }
    try (BarrierChoice barrier = barrierChoice().orElse(null)) {
      return barrier == null ? smoothed(Allowance.UNLIMITED) : inTurn(barrier);
    }
  }

  /** Smooths until the barrier method is due, and again if that has no affordable factor. */
  private Ending inTurn(BarrierChoice barrier) {
    Ending ending = barrier.isSpent() ? Ending.STALLED : smoothed(barrier);
    return ending == Ending.STALLED && barrier.isSpent()
        ? byBarrier(barrier).orElseGet(() -> smoothed(Allowance.UNLIMITED))
        : ending;
  }

  private Optional<Ending> byBarrier(BarrierChoice barrier) {
    Optional<BarrierPlan> plan = barrier.plan(x);
    usedBarrier = plan.isPresent();
    return plan.map(this::epochs);
  }

  private Ending epochs(Plan<GapEstimate> plan) {
    return Epochs.run(lagrangian, plan, estimator, termination, job.limits(), x);
  }

  private Ending smoothed(Allowance allowance) {
    if (termination.isOverdue()) {
      penalties.apply(lagrangian);
      return Objects.requireNonNull(job.limits().ending());
    }
    return new WorkingSets(
            lagrangian,
            estimator,
            termination,
            penalties,
            history,
            allowance,
            job.settings(),
            job.limits())
        .run(x);
  }

  /**
   * Certifies the start with its own duals, and takes no step. If that fails, it has this ending.
   */
  Outcome certifyStart(Ending ending) {
    for (Term term : lagrangian.terms) {
      term.freeze();
    }
    return outcome(conclude(ending));
  }

  /** Returns the last iterate. */
  double[] iterate() {
    return x;
  }

  private Verdict conclude(Ending ending) {
    Verdict verdict = termination.conclude(ending, x);
    lagrangian.keepDuals(lagrangian.flags(Atom::centred));
    return verdict;
  }

  private Outcome outcome(Verdict verdict) {
    WarmStart warmStart =
        WarmStart.of(lagrangian, job.centring(), verdict.x(), penalties.kappa(), history);
    Map<String, double[]> multipliers = multipliers();
    if (verdict.ending() == Ending.OPTIMAL
        && Double.isFinite(verdict.bound())
        && job.proof().isTrivial()) {
      // The bound f >= 0 holds without the constraints, so zero multipliers are the optimal ones.
      multipliers.replaceAll((name, values) -> new double[values.length]);
    }
    Evaluation evaluation = verdict.evaluation();
    Snapshot last =
        job.limits()
            .snapshot(
                lagrangian,
                evaluation.objective(),
                evaluation.violation(),
                verdict.bound(),
                verdict.gap());
    int[] illConditioned =
        verdict.ending() == Ending.OPTIMAL ? new int[0] : job.proof().illConditioned();
    return new Outcome(
        verdict.ending(),
        warmStart,
        last,
        verdict.divisor(),
        multipliers,
        job.proof().dependent(),
        illConditioned);
  }

  private Map<String, double[]> multipliers() {
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    for (int k = 1; k < lagrangian.functions(); k++) {
      Statement.Function function = job.statement().function(k);
      if (function.name() == null) {
        continue;
      }
      double[] values = {lagrangian.lambda(k)};
      for (Term term : lagrangian.termsOf(k)) {
        if (term.atom().indicator()) {
          values = term.evaluator.centres();
        }
      }
      boolean pooled = function.kind() == Statement.Kind.POOLED_ROWS;
      multipliers.put(
          function.name(), pooled ? new double[] {Arrays.stream(values).sum()} : values);
    }
    return multipliers;
  }
}
