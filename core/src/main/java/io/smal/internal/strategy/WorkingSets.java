package io.smal.internal.strategy;

import io.smal.internal.atom.Huber;
import io.smal.internal.evaluate.GramEvaluator;
import io.smal.internal.evaluate.LocalEvaluator;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.prox.ProximalTerms;
import java.util.Arrays;

/**
 * The adaptive schedule's outer rounds. Each runs epochs on a few variables, with tall least
 * squares replaced by its Gram matrix, and then judges the whole problem from one pass over the
 * data.
 */
final class WorkingSets {
  private static final int MOST_IDLE_ROUNDS = 6;

  /** After so many rounds on remote least squares, the whole Gram matrix ends the round trips. */
  private static final int MOST_REMOTE_ROUNDS = 3;

  private static final long FEWEST_ENTRIES_COMPRESSED = 100_000;

  /** Floats pay once a working set outgrows the cache, and the work dwarfs compiling for them. */
  private static final long FEWEST_ENTRIES_ROUNDED = 1_000_000;

  private static final double WORK_BEFORE_ROUNDING = 1.5e9;
  private static final double FINEST_TARGET_ROUNDED = 2e-7;

  private final Lagrangian whole;
  private final GapEstimator certificate;
  private final Termination judge;
  private final PenaltyParameters stiffness;
  private final Settings settings;
  private final WorkLimits clock;

  WorkingSets(
      Lagrangian whole,
      GapEstimator certificate,
      Termination judge,
      PenaltyParameters stiffness,
      Settings settings,
      WorkLimits clock) {
    this.whole = whole;
    this.certificate = certificate;
    this.judge = judge;
    this.stiffness = stiffness;
    this.settings = settings;
    this.clock = clock;
  }

  Ending run(double[] x) {
    ProximalTerms cheap = ProximalTerms.all(whole);
    WorkingSet set = new WorkingSet(whole, cheap, isSelective());
    stiffness.apply(whole);
    cheap.freeze();
    double leastError = Double.POSITIVE_INFINITY;
    double finest = 0.8 * settings.tolerance;
    double target = 0;
    Ending ofPart = Ending.OPTIMAL;
    for (int round = 0, idleRounds = 0; ; round++) {
      cheap.complete(x);
      GapEstimate now = certificate.assess(x);
      Ending ending = judge.verdict(x, x, now);
      ending = ending != null ? ending : clock.ending();
      if (ending != null) {
        return ending;
      }

      boolean progress = now.error() < 0.7 * leastError;
      leastError = Math.min(leastError, now.error());
      if (round == MOST_REMOTE_ROUNDS && compressesRemotely(x.length)) {
        set.admitAll();
      }
      boolean grew = set.choose(x, progress && ofPart == Ending.OPTIMAL, now.gap());
      idleRounds += grew || progress ? 0 : ofPart == Ending.OPTIMAL ? 1 : MOST_IDLE_ROUNDS;
      finest *= grew || target > finest ? 1 : 0.1;
      if (ofPart != Ending.OPTIMAL) {
        forgetDuals();
      }
      stiffness.relax(10 * now.gap());
      if (idleRounds >= MOST_IDLE_ROUNDS || !gains(set.variables().length)) {
        try (Plan plan = plan(whole, now, settings.tolerance, x)) {
          return Epochs.run(plan, certificate, judge, clock, x);
        }
      }
      double share = set.leftSomeOut() ? 0.02 : set.variables().length < x.length ? 1e-4 : 0;
      share = !set.leftSomeOut() && compressesRemotely(set.variables().length) ? 0 : share;
      target = Math.max(finest, share * Math.min(1, now.gap()));
      ofPart = solvePart(set.variables(), now, target, x);
      cheap.freezeAtCurrentPoint();
    }
  }

  /** Working sets need data to save, and must not be able to run away. */
  private boolean isSelective() {
    boolean hasData = false;
    for (Term term : whole.terms) {
      hasData |= term.isData();
    }
    return hasData && (whole.isNonnegative(0) || certificate.isAnchored());
  }

  private boolean gains(int size) {
    boolean compresses = false;
    for (Term term : whole.terms) {
      compresses |= compresses(term, size);
    }
    return compresses || size <= 0.6 * whole.variables();
  }

  private boolean compressesRemotely(int size) {
    return whole.terms.stream().anyMatch(term -> term.isRemote() && compresses(term, size));
  }

  /** A Gram matrix of k columns costs about k / 12 passes over them, and then needs none. */
  private boolean compresses(Term term, int size) {
    if (!term.atom().equals(Huber.SQUARE) || !term.isData() || !settings.allowNewton) {
      return false;
    }
    double perColumn = (double) term.rows.entries() / term.rows.variables();
    return term.isRemote()
        ? size <= 4000
        : term.rows.entries() >= FEWEST_ENTRIES_COMPRESSED
            && size <= 1000
            && perColumn >= 10 * size;
  }

  /** A part with no solution leaves duals that have grown without end. */
  private void forgetDuals() {
    Arrays.fill(whole.lambda, 0);
    for (Term term : whole.terms) {
      term.rows.resume(new double[0]);
    }
    stiffness.relax(1);
  }

  private Ending solvePart(int[] variables, GapEstimate start, double target, double[] x) {
    Lagrangian part = whole.restrict(variables, term -> restrict(term, variables, target, x));
    double[] narrow = Maps.pick(x, variables);
    GapEstimator ofPart = new GapEstimator(part);
    Epochs.Goal goal =
        (point, output, now) -> {
          judge.report(now.standing());
          if (now.gap() <= target && now.standing().violation() <= target / 50) {
            return Ending.OPTIMAL;
          }
          return ofPart.provesInfeasibility(point) ? Ending.INFEASIBLE : null;
        };
    try (Plan plan = plan(part, start, target, narrow)) {
      Ending ending = Epochs.run(plan, ofPart, goal, clock, narrow);
      whole.adopt(part, Maps.place(narrow, variables, x));
      return ending;
    } finally {
      for (Term term : part.terms) {
        term.rows.close();
      }
    }
  }

  private TermEvaluator restrict(Term term, int[] variables, double target, double[] x) {
    if (compresses(term, variables.length)) {
      return GramEvaluator.expand(term.rows, variables, x, whole.engine);
    }
    boolean rounds =
        target >= FINEST_TARGET_ROUNDED
            && term.function == 0
            && term.rows instanceof LocalEvaluator local
            && local.canBeRounded()
            && local.count() * variables.length >= FEWEST_ENTRIES_ROUNDED
            && whole.engine.entriesRead() >= WORK_BEFORE_ROUNDING;
    return rounds ? term.local().restrictRounded(variables, x) : term.rows.restrict(variables);
  }

  private Plan plan(Lagrangian lagrangian, GapEstimate start, double target, double[] x) {
    return new AdaptivePlan(lagrangian, stiffness, settings, clock, start, target, x);
  }
}
