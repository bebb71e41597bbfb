package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Lagrangian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides how a solve ends, on the whole original problem, and keeps its best point and bound. */
final class Termination implements Epochs.Goal {
  /** The most free variables whose gradient is driven to zero for the sake of a bound. */
  private static final int MOST_REPAIRED = 300;

  /** How often a point may pass only unpolished before that is accepted. */
  private static final int PATIENCE = 4;

  private final Lagrangian lagrangian;
  private final GapEstimator certificate;
  private final Polish polish;
  private final UnboundedRay runaway;
  private final Settings settings;
  private final WorkLimits clock;

  private double bound = Double.NEGATIVE_INFINITY;
  private @Nullable Candidate best;
  private int refusals;

  /** A point, with the gap that is estimated for it. */
  private record Candidate(double[] x, PrimalValues standing, double gap) {}

  Termination(
      Lagrangian lagrangian, GapEstimator certificate, Settings settings, WorkLimits clock) {
    this.lagrangian = lagrangian;
    this.certificate = certificate;
    this.settings = settings;
    this.clock = clock;
    polish = new Polish(lagrangian, certificate.enclosure());
    runaway = new UnboundedRay(lagrangian);
  }

  @Override
  public @Nullable Ending verdict(double[] x, double[] output, GapEstimate now) {
    bound = now.bound() > bound ? now.bound() : bound;
    boolean isIterate = Arrays.equals(x, output);
    PrimalValues standing = isIterate ? now.standing() : PrimalValues.at(lagrangian, output);
    double gap = now.gap() + relative(standing.objective() - now.standing().objective(), standing);
    gap = Math.min(Math.abs(gap), Math.abs(provenGap(standing)));
    offer(new Candidate(output.clone(), standing, gap));
    settings.listener.accept(clock.snapshot(lagrangian, standing, bound, gap));

    if (standing.violation() > settings.tolerance / 100 && certificate.provesInfeasibility(x)) {
      return Ending.INFEASIBLE;
    }
    if (gap <= settings.tolerance && certify(x, output, now, refusals >= PATIENCE)) {
      return Ending.OPTIMAL;
    }
    return runaway.isFallingForEver(x, now.standing()) ? Ending.UNBOUNDED : null;
  }

  /** Tells the listener of an epoch on a working set, which proves nothing of the whole. */
  void report(PrimalValues standing) {
    double gap = best == null ? Double.POSITIVE_INFINITY : best.gap;
    settings.listener.accept(clock.snapshot(lagrangian, standing, bound, gap));
  }

  /** Keeps a paper's latest point, and otherwise the least objective with violation charged. */
  private void offer(Candidate candidate) {
    if (best == null || settings.paper != null || merit(candidate) < merit(best)) {
      best = candidate;
    }
  }

  private double merit(Candidate candidate) {
    PrimalValues standing = candidate.standing;
    double price = lagrangian.scales.objective() + Math.abs(standing.objective());
    return standing.objective() + 10 * price * standing.violation();
  }

  /** Polishes the output, and keeps the first version of it that meets the tolerance. */
  private boolean certify(double[] x, double[] output, GapEstimate now, boolean lenient) {
    List<double[]> versions = new ArrayList<>(polish.snapped(output));
    if (lenient) {
      versions.add(polish.clamped(output));
    }
    if (provenGap(now.standing()) > settings.tolerance) {
      repair(x, now);
    }
    for (double[] version : versions) {
      double[] shrunk = polish.shrunk(version);
      if (accept(shrunk, now) || (!Arrays.equals(shrunk, version) && accept(version, now))) {
        return true;
      }
    }
    refusals += now.error() <= settings.tolerance ? 1 : 0;
    return false;
  }

  private void repair(double[] x, GapEstimate now) {
    double repaired = certificate.repair(x, now, MOST_REPAIRED).bound();
    bound = repaired > bound ? repaired : bound;
  }

  private boolean accept(double[] point, GapEstimate now) {
    PrimalValues standing = PrimalValues.at(lagrangian, point);
    double tolerance = settings.tolerance;
    if (!(standing.violation() <= tolerance / 100
        && relative(standing.profit(), standing) <= tolerance)) {
      return false;
    }
    double gap = Math.abs(provenGap(standing));
    if (!(gap <= tolerance)) {
      // With nothing to enclose the optimum, residuals well below the tolerance must do.
      gap =
          now.gap()
              + Math.abs(relative(standing.objective() - now.standing().objective(), standing));
      if (!(now.gap() <= tolerance / 100 && gap <= tolerance) || certificate.isAnchored()) {
        return false;
      }
      bound = Double.NEGATIVE_INFINITY;
    }
    best = new Candidate(point, standing, gap);
    return true;
  }

  private double provenGap(PrimalValues standing) {
    return relative(standing.objective() - bound, standing);
  }

  private double relative(double difference, PrimalValues standing) {
    return lagrangian.scales.relative(difference, standing.objective());
  }

  /** Makes the most of a solve that has stopped short at x, and returns how it really ended. */
  Ending conclude(Ending ending, double[] x) {
    if (ending == Ending.OPTIMAL) {
      return ending;
    }
    Candidate kept = Objects.requireNonNull(best);
    if (ending == Ending.INFEASIBLE || ending == Ending.UNBOUNDED) {
      bound = Double.NEGATIVE_INFINITY;
      best = new Candidate(kept.x, PrimalValues.at(lagrangian, kept.x), Double.POSITIVE_INFINITY);
      return ending;
    }
    GapEstimate now = certificate.assess(x);
    if (ending == Ending.STALLED && (certify(x, x, now, true) || certify(x, kept.x, now, true))) {
      return Ending.OPTIMAL;
    }
    repair(x, now);
    double[] point = settings.paper != null ? kept.x : polish.shrunk(polish.clamped(kept.x));
    PrimalValues standing = PrimalValues.at(lagrangian, point);
    double gap = Double.isFinite(bound) ? Math.abs(provenGap(standing)) : kept.gap;
    best = new Candidate(point, standing, gap);
    return ending;
  }

  /** Returns whether the bound owes nothing to the constraints, so that their multipliers are 0. */
  boolean isBoundTrivial() {
    return lagrangian.isNonnegative(0) && bound == lagrangian.constant;
  }

  double[] point() {
    return Objects.requireNonNull(best).x;
  }

  Snapshot snapshot() {
    Candidate kept = Objects.requireNonNull(best);
    double reported = Math.min(bound, kept.standing.objective());
    return clock.snapshot(lagrangian, kept.standing, reported, kept.gap);
  }
}
