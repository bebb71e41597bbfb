package io.smal.internal.strategy.termination;

import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import io.smal.internal.strategy.control.WorkLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides how a solve ends, on the whole original problem, and keeps its best point and bound. */
public final class Termination implements Epochs.Goal<GapEstimate> {
  /** The most free variables whose gradient is driven to zero for the sake of a bound. */
  private static final int MOST_REPAIRED = 300;

  /** How often a point may pass only unpolished before that is accepted. */
  private static final int PATIENCE = 4;

  private final Lagrangian lagrangian;
  private final GapEstimator estimator;
  private final Polish polish;
  private final UnboundedRay ray;
  private final Settings settings;
  private final WorkLimits limits;

  private double bound = Double.NEGATIVE_INFINITY;
  private @Nullable Candidate best;
  private int refusals;

  /** A point, with the gap that is estimated for it. */
  private record Candidate(double[] x, PrimalValues primal, double gap) {}

  public Termination(
      Lagrangian lagrangian, GapEstimator estimator, Settings settings, WorkLimits limits) {
    this.lagrangian = lagrangian;
    this.estimator = estimator;
    this.settings = settings;
    this.limits = limits;
    polish = new Polish(lagrangian, estimator.enclosure());
    ray = new UnboundedRay(lagrangian);
  }

  @Override
  public @Nullable Ending verdict(double[] x, double[] output, GapEstimate now) {
    bound = now.bound() > bound ? now.bound() : bound;
    boolean isIterate = Arrays.equals(x, output);
    PrimalValues primal = isIterate ? now.primal() : PrimalValues.at(lagrangian, output);
    double gap = now.gap() + relative(primal.objective() - now.primal().objective(), primal);
    gap = Math.min(Math.abs(gap), Math.abs(provenGap(primal)));
    offer(new Candidate(output.clone(), primal, gap));
    settings.listener.accept(
        limits.snapshot(lagrangian, primal.objective(), primal.violation(), bound, gap));

    if (primal.violation() > settings.tolerance / 100 && estimator.provesInfeasibility(x)) {
      return Ending.INFEASIBLE;
    }
    if (gap <= settings.tolerance && certify(x, output, now, refusals >= PATIENCE)) {
      return Ending.OPTIMAL;
    }
    return ray.isFallingForEver(x, now.primal()) ? Ending.UNBOUNDED : null;
  }

  /** Tells the listener of an epoch on a working set, which proves nothing of the whole. */
  public void report(PrimalValues primal) {
    double gap = best == null ? Double.POSITIVE_INFINITY : best.gap;
    settings.listener.accept(
        limits.snapshot(lagrangian, primal.objective(), primal.violation(), bound, gap));
  }

  /** Keeps a paper's latest point, and otherwise the least objective with violation charged. */
  private void offer(Candidate candidate) {
    if (best == null || settings.paper != null || merit(candidate) < merit(best)) {
      best = candidate;
    }
  }

  private double merit(Candidate candidate) {
    PrimalValues primal = candidate.primal;
    double price = lagrangian.scales.objective() + Math.abs(primal.objective());
    return primal.objective() + 10 * price * primal.violation();
  }

  /** Polishes the output, and keeps the first version of it that meets the tolerance. */
  private boolean certify(double[] x, double[] output, GapEstimate now, boolean lenient) {
    List<double[]> versions = new ArrayList<>(polish.snapped(output));
    if (lenient) {
      versions.add(polish.clamped(output));
    }
    if (provenGap(now.primal()) > settings.tolerance) {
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
    double repaired = estimator.repair(x, now, MOST_REPAIRED).bound();
    bound = repaired > bound ? repaired : bound;
  }

  private boolean accept(double[] point, GapEstimate now) {
    PrimalValues primal = PrimalValues.at(lagrangian, point);
    double tolerance = settings.tolerance;
    if (!(primal.violation() <= tolerance / 100
        && relative(primal.profit(), primal) <= tolerance)) {
      return false;
    }
    double gap = Math.abs(provenGap(primal));
    if (!(gap <= tolerance)) {
      // With nothing to enclose the optimum, residuals well below the tolerance must do.
      gap = now.gap() + Math.abs(relative(primal.objective() - now.primal().objective(), primal));
      if (!(now.gap() <= tolerance / 100 && gap <= tolerance) || estimator.isConfined()) {
        return false;
      }
      bound = Double.NEGATIVE_INFINITY;
    }
    best = new Candidate(point, primal, gap);
    return true;
  }

  private double provenGap(PrimalValues primal) {
    return relative(primal.objective() - bound, primal);
  }

  private double relative(double difference, PrimalValues primal) {
    return lagrangian.scales.relative(difference, primal.objective());
  }

  /** Makes the most of a solve that has stopped short at x, and returns how it really ended. */
  public Ending conclude(Ending ending, double[] x) {
    if (ending == Ending.OPTIMAL) {
      return ending;
    }
    Candidate kept = Objects.requireNonNull(best);
    if (ending == Ending.INFEASIBLE || ending == Ending.UNBOUNDED) {
      bound = Double.NEGATIVE_INFINITY;
      best = new Candidate(kept.x, PrimalValues.at(lagrangian, kept.x), Double.POSITIVE_INFINITY);
      return ending;
    }
    lagrangian.moveTo(x);
    GapEstimate now = estimator.estimate(x);
    if (ending == Ending.STALLED && (certify(x, x, now, true) || certify(x, kept.x, now, true))) {
      return Ending.OPTIMAL;
    }
    repair(x, now);
    double[] point = settings.paper != null ? kept.x : polish.shrunk(polish.clamped(kept.x));
    PrimalValues primal = PrimalValues.at(lagrangian, point);
    double gap = Double.isFinite(bound) ? Math.abs(provenGap(primal)) : kept.gap;
    best = new Candidate(point, primal, gap);
    return ending;
  }

  /** Returns whether the bound owes nothing to the constraints, so that their multipliers are 0. */
  public boolean isBoundTrivial() {
    return lagrangian.isNonnegative(0) && bound == lagrangian.constant;
  }

  public double[] point() {
    return Objects.requireNonNull(best).x;
  }

  public Snapshot snapshot() {
    Candidate kept = Objects.requireNonNull(best);
    double reported = Math.min(bound, kept.primal.objective());
    return limits.snapshot(
        lagrangian, kept.primal.objective(), kept.primal.violation(), reported, kept.gap);
  }
}
