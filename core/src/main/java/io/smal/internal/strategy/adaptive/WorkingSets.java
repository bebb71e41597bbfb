package io.smal.internal.strategy.adaptive;

import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.strategy.choice.Allowance;
import io.smal.internal.strategy.choice.InnerChoice;
import io.smal.internal.strategy.choice.WorkingSetChoice;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import io.smal.internal.strategy.estimate.GapEstimator;
import io.smal.internal.strategy.termination.Termination;

/**
 * The adaptive schedule's outer rounds. Each runs epochs on a few variables, and then estimates the
 * whole problem's gap from one pass over the data.
 */
public final class WorkingSets {
  /** A round starts with kappa at least this times the gap, since its set has changed. */
  private static final double KAPPA_OVER_GAP = 10;

  /** A part may be violated by its target gap over this, which is twice what the whole may be. */
  private static final double TARGET_OVER_VIOLATION = 50;

  private final Lagrangian whole;
  private final GapEstimator estimator;
  private final Termination termination;
  private final PenaltyParameters penalties;
  private final InnerChoice.History history;
  private final Allowance allowance;
  private final Settings settings;
  private final WorkLimits limits;
  private final WorkingSetChoice choice;
  private final ProximalTerms proximal;
  private final WorkingSet set;
  private final Rounds rounds;

  public WorkingSets(
      Lagrangian whole,
      GapEstimator estimator,
      Termination termination,
      PenaltyParameters penalties,
      InnerChoice.History history,
      Allowance allowance,
      Settings settings,
      WorkLimits limits) {
    this.whole = whole;
    this.estimator = estimator;
    this.termination = termination;
    this.penalties = penalties;
    this.history = history;
    this.allowance = allowance;
    this.settings = settings;
    this.limits = limits;
    choice = new WorkingSetChoice(whole, settings);
    proximal = ProximalTerms.all(whole);
    set = new WorkingSet(whole, proximal, choice, estimator::isConfined);
    rounds = new Rounds(settings.tolerance);
  }

  /** Runs from x, and leaves in x the last iterate. */
  public Ending run(double[] x) {
    penalties.apply(whole);
    proximal.freeze();
    while (true) {
      proximal.complete(x);
      whole.moveTo(x);
      GapEstimate estimate = estimator.estimate(x);
      Ending ending = termination.verdict(x, x, estimate);
      ending = ending != null ? ending : limits.ending();
      if (ending != null) {
        return ending;
      }
      allowance.note(estimate);
      if (allowance.isSpent()) {
        return Ending.STALLED;
      }
      chooseSet(x, estimate);
      relaxParameters(estimate);
      if (rounds.haveStalled() || !choice.gains(set.variables().length)) {
        return solveWhole(x, estimate);
      }
      double target = target(estimate);
      rounds.notePart(solvePart(x, estimate, target), target);
      proximal.freezeAtCurrentPoint();
    }
  }

  private void chooseSet(double[] x, GapEstimate estimate) {
    rounds.noteError(estimate.error());
    if (choice.admitsAll(rounds.count())) {
      set.admitAll();
    }
    rounds.noteGrowth(set.choose(x, rounds.mayPrune(), estimate.gap()));
  }

  private void relaxParameters(GapEstimate estimate) {
    if (!rounds.lastWasSolved()) {
      // A part with no solution leaves duals that have grown without end.
      whole.forgetDuals();
      penalties.relax(1);
    }
    penalties.relax(KAPPA_OVER_GAP * estimate.gap());
  }

  /**
   * Returns the gap to aim for on the set. It is the final one if the set holds every variable, or
   * if a Gram matrix makes accuracy cheaper than another round trip.
   */
  private double target(GapEstimate estimate) {
    int size = set.variables().length;
    if (!set.leftSomeOut() && (size == whole.variables() || choice.gramSavesRoundTrips(size))) {
      return rounds.finestTarget();
    }
    return rounds.coarseTarget(estimate.gap(), set.leftSomeOut());
  }

  private Ending solveWhole(double[] x, GapEstimate start) {
    try (Plan<GapEstimate> plan = plan(whole, start, settings.tolerance, x)) {
      Epochs.Goal<GapEstimate> goal =
          (at, output, estimate) -> {
            allowance.note(estimate);
            return termination.verdict(at, output, estimate);
          };
      return Epochs.run(whole, plan, estimator, goal, limits, x);
    }
  }

  private Ending solvePart(double[] x, GapEstimate start, double target) {
    int[] variables = set.variables();
    Lagrangian part =
        whole.restrict(variables, term -> choice.restrict(term, variables, target, x));
    double[] narrow = Maps.pick(x, variables);
    GapEstimator ofPart = new GapEstimator(part);
    try (Plan<GapEstimate> plan = plan(part, start, target, narrow)) {
      Ending ending = Epochs.run(part, plan, ofPart, goalOfPart(ofPart, target), limits, narrow);
      whole.adopt(part, Maps.place(narrow, variables, x));
      return ending;
    } finally {
      for (Term term : part.terms) {
        term.evaluator.close();
      }
    }
  }

  private Epochs.Goal<GapEstimate> goalOfPart(GapEstimator ofPart, double target) {
    return (x, output, estimate) -> {
      termination.report(estimate.primal());
      if (estimate.gap() <= target
          && estimate.primal().violation() <= target / TARGET_OVER_VIOLATION) {
        return Ending.OPTIMAL;
      }
      return ofPart.suggestsInfeasibility(x) ? Ending.INFEASIBLE : null;
    };
  }

  private Plan<GapEstimate> plan(
      Lagrangian lagrangian, GapEstimate start, double target, double[] x) {
    InnerChoice inner = new InnerChoice(lagrangian, settings, history, allowance);
    return new AdaptivePlan(lagrangian, penalties, inner, limits, start, target, x);
  }
}
