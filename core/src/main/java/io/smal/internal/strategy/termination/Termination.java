package io.smal.internal.strategy.termination;

import io.smal.internal.certificate.Evaluation;
import io.smal.internal.certificate.PointCheck;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Duals;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import io.smal.internal.strategy.estimate.GapEstimator;
import io.smal.internal.strategy.estimate.PrimalValues;
import io.smal.internal.strategy.termination.Proof.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides how a solve ends. The solver's estimates say when to ask the certificate, and only its
 * answers are claimed.
 */
public final class Termination implements Epochs.Goal<GapEstimate> {
  /** After so many refusals a point need not be polished, and the gap's floor always applies. */
  private static final int PATIENCE = 4;

  /** Where residuals stand in for a bound, they must be this share of the tolerance. */
  private static final double RESIDUAL_SHARE = 0.01;

  /** A multiplier is noise if it prices a move of one size at this share of the objective. */
  private static final double NOISE = 1e-13;

  /** Rough nanoseconds of the last evaluation and bound, for each row on this machine. */
  private static final double CLOSING_PER_ROW = 400;

  private final Lagrangian lagrangian;
  private final Centring centring;
  private final GapEstimator estimator;
  private final Proof proof;
  private final Incumbent incumbent;
  private final Settings settings;
  private final WorkLimits limits;
  private final double closingCost;
  private final Polish polish;
  private final UnboundedRay ray;
  private final Backoff bounds = new Backoff();
  private final Backoff conflicts = new Backoff();
  private @Nullable Verdict accepted;
  private double lastGap = Double.POSITIVE_INFINITY;
  private int refusals;

  public Termination(
      Lagrangian lagrangian,
      Centring centring,
      GapEstimator estimator,
      Proof proof,
      Incumbent incumbent,
      Settings settings,
      WorkLimits limits) {
    this.lagrangian = lagrangian;
    this.centring = centring;
    this.estimator = estimator;
    this.proof = proof;
    this.incumbent = incumbent;
    this.settings = settings;
    this.limits = limits;
    closingCost =
        lagrangian.terms.stream()
            .filter(term -> term.evaluator.explicitRows() != null)
            .mapToDouble(term -> CLOSING_PER_ROW * term.evaluator.count())
            .sum();
    limits.reserve(closingCost);
    polish = new Polish(lagrangian, estimator.enclosure());
    ray = new UnboundedRay(lagrangian);
  }

  @Override
  public @Nullable Ending verdict(double[] x, double[] output, GapEstimate now) {
    // An estimate is capped at the objective, and so says little while the point is infeasible.
    if (now.bound() < now.primal().objective() || proof.isFeasible(now.primal().violation())) {
      incumbent.offerDuals(now.bound(), this::duals);
    }
    PrimalValues primal =
        Arrays.equals(x, output) ? now.primal() : PrimalValues.at(lagrangian, output);
    double gap = estimatedGap(primal.objective(), now);
    offer(new Incumbent.Point(output.clone(), primal.objective(), primal.violation(), gap));
    lastGap = gap;
    report(primal);
    if (!proof.isFeasible(primal.violation())
        && estimator.suggestsInfeasibility(x)
        && conflicts.isDue()) {
      if (provesInfeasibility(x, Stage.SOLVING)) {
        return Ending.INFEASIBLE;
      }
      conflicts.noteFailure();
    }
    if (gap <= settings.tolerance && bounds.isDue() && certify(output, now, Stage.SOLVING)) {
      return Ending.OPTIMAL;
    }
    return ray.isFallingForEver(x, now.primal()) ? endOfRay(x) : null;
  }

  /** Tells the listener of an epoch. One on a working set says nothing new of the whole's gap. */
  public void report(PrimalValues primal) {
    settings.listener.accept(
        limits.snapshot(
            lagrangian, primal.objective(), primal.violation(), proof.bound(), lastGap));
  }

  private double estimatedGap(double objective, GapEstimate now) {
    Scales scales = lagrangian.scales;
    double own = now.gap() + scales.relative(objective - now.primal().objective(), objective);
    double highest = Math.max(incumbent.promised(), proof.bound());
    return Math.min(Math.abs(own), Math.abs(scales.relative(objective - highest, objective)));
  }

  private void offer(Incumbent.Point point) {
    if (limits.steps() == 0) {
      incumbent.offerStart(point);
    } else if (settings.paper != null) {
      incumbent.replace(point);
    } else {
      incumbent.offer(point);
    }
  }

  /** Returns the Lagrangian's duals at its current point. */
  private Duals duals() {
    List<Duals.Dual> terms = new ArrayList<>();
    for (Term term : lagrangian.terms) {
      terms.add(withoutNoise(term));
    }
    return new Duals(lagrangian.mus(), terms);
  }

  private boolean provesInfeasibility(double[] x, Stage stage) {
    return proof.provesInfeasibility(check(x), duals(), estimator.conflictMargin(x), stage);
  }

  /** A row's multiplier that is only noise would have to be corrected, with no room to do so. */
  private Duals.Dual withoutNoise(Term term) {
    Duals.Dual dual = term.evaluator.dual();
    ExplicitRows rows = term.indicatorRows();
    if (rows != null && dual instanceof Duals.RowDual copy) {
      double[] profile = rows.smoother().etaProfile;
      double least = NOISE * NOISE * lagrangian.scales.objective();
      Arrays.setAll(
          copy.u(), i -> copy.u()[i] * copy.u()[i] * profile[i] > least ? copy.u()[i] : 0);
    }
    return dual;
  }

  /** Any bound refutes a ray. The iterates have then outgrown the scales, and need new ones. */
  private Ending endOfRay(double[] x) {
    proof.seekBound(check(x), duals(), point -> !Double.isFinite(proof.bound()), Stage.SOLVING);
    return Double.isFinite(proof.bound()) ? Ending.STALLED : Ending.UNBOUNDED;
  }

  private PointCheck check(double[] x) {
    return proof.check(centring.outward(x), lagrangian.scales);
  }

  /** Polishes the output, and accepts the first version of it that meets the tolerance. */
  private boolean certify(double[] output, GapEstimate now, Stage stage) {
    boolean lenient = stage == Stage.STALLED || refusals >= PATIENCE;
    // A version that polishing has made much worse is not worth a better bound.
    Predicate<Evaluation> hopeful =
        point ->
            isFeasible(point)
                && (lenient
                    || point.objective() - now.primal().objective() <= 2 * allowedGap(point));
    // If the first version is likely to be feasible, the bound's pass can evaluate it.
    boolean likely = proof.isFeasible(now.primal().violation());
    boolean sought = false;
    for (double[] version : polish.versions(output, lenient)) {
      PointCheck check = check(version);
      if (likely || (!sought && hopeful.test(check.evaluation()))) {
        seekBound(check, now, hopeful, stage);
        sought = hopeful.test(check.evaluation());
        likely = false;
      }
      accepted =
          isFeasible(check.evaluation())
              ? acceptance(version, check.evaluation(), now, stage, lenient)
              : null;
      if (accepted != null) {
        return true;
      }
    }
    if (sought) {
      bounds.noteFailure();
    }
    refusals += now.error() <= settings.tolerance ? 1 : 0;
    return false;
  }

  private double allowedGap(Evaluation point) {
    return settings.tolerance * proof.divisor(point);
  }

  private boolean isFeasible(Evaluation point) {
    return proof.isFeasible(point.violation())
        && point.weightedExcess(lagrangian.mus()) <= allowedGap(point);
  }

  /** Tries the present duals, and earlier ones if those promised what the present ones do not. */
  private void seekBound(
      PointCheck check, GapEstimate now, Predicate<Evaluation> hopeful, Stage stage) {
    boolean promising = now.gap() > settings.tolerance && incumbent.promised() > now.bound();
    Optional<Duals> earlier = incumbent.takeDuals();
    if (promising && earlier.isPresent() && hasTimeForBound(stage)) {
      proof.seekBound(check, earlier.get(), hopeful, stage);
    }
    boolean closed = promising && proof.closesGap(check.evaluation(), check.evaluation().divisor());
    if (!closed && hasTimeForBound(stage)) {
      proof.seekBound(check, duals(), hopeful, stage);
    }
  }

  /** A bound is about half of the closing work. */
  private boolean hasTimeForBound(Stage stage) {
    return stage != Stage.STOPPED || limits.hasTimeFor(closingCost / 2);
  }

  private @Nullable Verdict acceptance(
      double[] point, Evaluation evaluation, GapEstimate now, Stage stage, boolean lenient) {
    double divisor = proof.divisor(evaluation);
    if (proof.closesGap(
        evaluation, lenient || proof.allowsZero() ? divisor : evaluation.divisor())) {
      return verdict(Ending.OPTIMAL, point, evaluation, 0);
    }
    double gap = now.gap() + Math.abs(evaluation.objective() - now.primal().objective()) / divisor;
    boolean estimated =
        mayRestOnResiduals(stage)
            && now.gap() <= RESIDUAL_SHARE * settings.tolerance
            && gap <= settings.tolerance;
    return estimated
        ? new Verdict(Ending.OPTIMAL, point, evaluation, Double.NEGATIVE_INFINITY, gap, divisor)
        : null;
  }

  /** A bound that exists and falls short speaks against the point, until no better one comes. */
  private boolean mayRestOnResiduals(Stage stage) {
    return switch (proof.obstacle()) {
      // Once the time is up, the certificate factors nothing.
      case TOO_MANY_DIRECTIONS -> !limits.isOutOfTime();
      case ILL_CONDITIONED -> false;
      case NO_FEASIBLE_DUAL -> !proof.needsBound();
      case NONE -> !proof.needsBound() && (stage == Stage.STALLED || bounds.failures() >= PATIENCE);
    };
  }

  private Verdict verdict(Ending ending, double[] x, Evaluation evaluation, double estimatedGap) {
    double bound = Math.min(proof.bound(), evaluation.objective());
    double divisor = proof.divisor(evaluation);
    double gap = Double.isFinite(bound) ? (evaluation.objective() - bound) / divisor : estimatedGap;
    return new Verdict(ending, x, evaluation, bound, gap, divisor);
  }

  /** Returns whether the time is up, and the problem too large for more than one last pass. */
  public boolean isOverdue() {
    return !limits.hasTimeFor(closingCost / 2) && limits.isOutOfTime();
  }

  /** Makes the most of a solve that has stopped at x, and returns how it really ended. */
  public Verdict conclude(Ending ending, double[] x) {
    if (ending == Ending.OPTIMAL) {
      return acceptedOrIncumbent();
    }
    if (ending == Ending.INFEASIBLE || ending == Ending.UNBOUNDED) {
      return withoutOptimum(ending);
    }
    lagrangian.moveTo(x);
    if (isOverdue()) {
      Incumbent.Point kept = incumbent.isEmpty() ? null : incumbent.point();
      return kept == null
          ? stoppedAt(ending, x, Double.POSITIVE_INFINITY)
          : stoppedAt(ending, polish.shrunk(polish.clamped(kept.x())), kept.gap());
    }
    GapEstimate now = estimator.estimate(x);
    Incumbent.Point kept = incumbent.point();
    Stage stage = ending == Ending.STALLED ? Stage.STALLED : Stage.STOPPED;
    if (stage == Stage.STALLED && (certify(x, now, stage) || certify(kept.x(), now, stage))) {
      return acceptedOrIncumbent();
    }
    Verdict result =
        settings.paper != null
            ? stoppedAt(ending, kept.x(), kept.gap())
            : better(ending, x, now, kept);
    if (stage == Stage.STALLED
        && !proof.isFeasible(result.evaluation().violation())
        && provesInfeasibility(x, stage)) {
      return withoutOptimum(Ending.INFEASIBLE);
    }
    seekBound(check(result.x()), now, point -> true, Stage.STOPPED);
    return verdict(ending, result.x(), result.evaluation(), result.gap());
  }

  /** The divisor's floor can pass a point that is plainly worse than an earlier one. */
  private Verdict acceptedOrIncumbent() {
    Verdict last = Objects.requireNonNull(accepted);
    Incumbent.Point kept = incumbent.point();
    double lower = last.evaluation().objective() - settings.tolerance * last.evaluation().divisor();
    if (proof.allowsZero() || proof.bound() >= lower || kept.objective() >= lower) {
      return last;
    }
    for (double[] version : polish.versions(kept.x(), true)) {
      Evaluation evaluation = check(version).evaluation();
      if (evaluation.objective() < lower
          && isFeasible(evaluation)
          && proof.closesGap(evaluation, proof.divisor(evaluation))) {
        return verdict(Ending.OPTIMAL, version, evaluation, 0);
      }
    }
    return last;
  }

  /** Returns the incumbent or the last iterate, whichever is better once drawn into its budgets. */
  private Verdict better(Ending ending, double[] x, GapEstimate now, Incumbent.Point kept) {
    Verdict earlier = stoppedAt(ending, polish.shrunk(polish.clamped(kept.x())), kept.gap());
    if (Arrays.equals(x, kept.x())) {
      return earlier;
    }
    Verdict last = stoppedAt(ending, polish.shrunk(polish.clamped(x)), now.gap());
    Verdict better = incumbent.isBetter(point(last), point(earlier)) ? last : earlier;
    incumbent.offer(point(better));
    return better;
  }

  private static Incumbent.Point point(Verdict verdict) {
    Evaluation evaluation = verdict.evaluation();
    return new Incumbent.Point(
        verdict.x(), evaluation.objective(), evaluation.violation(), verdict.gap());
  }

  private Verdict stoppedAt(Ending ending, double[] x, double estimatedGap) {
    return verdict(ending, x, check(x).evaluation(), estimatedGap);
  }

  private Verdict withoutOptimum(Ending ending) {
    double[] x = incumbent.point().x();
    Evaluation evaluation = check(x).evaluation();
    return new Verdict(
        ending,
        x,
        evaluation,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        proof.divisor(evaluation));
  }
}
