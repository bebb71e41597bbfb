package io.smal.internal.strategy.adaptive;

import io.smal.internal.inner.gradient.AcceleratedGradient;
import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.strategy.estimate.GapEstimate;
import java.util.function.BooleanSupplier;

/** AG under the adaptive schedule: when its epochs end, and how kappa follows them. */
final class AdaptiveGradient implements AcceleratedGradient.Rule, AutoCloseable {
  /**
   * The least share of its residual that an epoch aims for, since the gap only roughly follows it.
   */
  private static final double LEAST_FALL = 1e-3;

  /** The largest such share, so that every epoch makes progress. */
  private static final double MOST_FALL = 0.5;

  /** The share of the tolerance that the residual may take. The rest is for the duals. */
  private static final double TOLERANCE_SHARE = 0.7;

  /** A smaller squared residual, relative to the objective, is rounding error. */
  private static final double LEAST_SQUARED_RESIDUAL = 1e-30;

  /** Rockafellar's relative criterion: the squared residual against the duals' squared move. */
  private static final double RELATIVE_ERROR = 0.01;

  /** A constraint lags if an epoch leaves this share of its error. */
  private static final double SLOW_CONSTRAINT = 0.9;

  /** The factor for a lagging constraint. AG's steps grow as its root, so it is small. */
  private static final int TIGHTENING = 2;

  /** The duals lag if their squared move keeps this share of the last one. */
  private static final double SLOW_DUALS = 0.1;

  /** A gap this many times the residual's part is mostly smoothing error. */
  private static final int GAP_OVER_RESIDUAL = 3;

  /** The factor by which kappa changes in an epoch. AG's steps grow as the root of 1 / kappa. */
  private static final double KAPPA_STEP = 2;

  /** The steps allowed in an epoch at first. More suggest that kappa is too small. */
  private static final int FIRST_CAP = 1000;

  /** The cap doubles after each unfinished epoch, up to this, so that the gap is still checked. */
  private static final int LAST_CAP = 32_000;

  /** An epoch of fewer steps leaves room for a worse condition number. */
  private static final int EASY_STEPS = 100;

  private final Lagrangian lagrangian;
  private final PenaltyParameters penalties;
  private final double tolerance;
  private final AcceleratedGradient method;
  private int cap = FIRST_CAP;
  private int allowed;

  /** The part of the gap that the residual accounted for, when last estimated. */
  private double residualGap;

  private double target;
  private boolean hasStepped;
  private double squaredResidual;
  private double move;
  private double earlierLag = Double.POSITIVE_INFINITY;

  AdaptiveGradient(
      Lagrangian lagrangian,
      ProximalTerms proximal,
      PenaltyParameters penalties,
      GapEstimate start,
      double tolerance,
      double[] x) {
    this.lagrangian = lagrangian;
    this.penalties = penalties;
    this.tolerance = tolerance;
    method = new AcceleratedGradient(lagrangian, proximal, x);
    residualGap = start.residual();
  }

  boolean minimize(double[] x, BooleanSupplier mayStep) {
    allowed = cap;
    return method.minimize(x, this, () -> allowed-- > 0 && mayStep.getAsBoolean());
  }

  /** The gap is about proportional to the residual, which tells how far that must fall. */
  @Override
  public boolean isMet(int steps, double squaredResidual, double dualMove) {
    if (steps == 1) {
      double fall =
          Math.max(LEAST_FALL, Math.min(MOST_FALL, TOLERANCE_SHARE * tolerance / residualGap));
      double before = hasStepped ? this.squaredResidual : squaredResidual;
      target =
          Math.max(fall * fall * before, LEAST_SQUARED_RESIDUAL * lagrangian.scales.objective());
    }
    this.squaredResidual = squaredResidual;
    this.move = dualMove;
    hasStepped = true;
    return squaredResidual <= target || (steps > 1 && squaredResidual <= RELATIVE_ERROR * dualMove);
  }

  /**
   * Lowers kappa while the duals' error dominates the gap, and raises it while the residual does.
   */
  void review(GapEstimate estimate, boolean finished) {
    residualGap = estimate.residual();
    if (!finished) {
      cap = Math.min(LAST_CAP, 2 * cap);
      penalties.scaleKappa(KAPPA_STEP);
      return;
    }
    penalties.tightenLagging(lagrangian, estimate.primal(), SLOW_CONSTRAINT, TIGHTENING, tolerance);
    double lag = move * penalties.kappa();
    // A user's smoothing has no centre to move, so only a smaller eta can close its gap.
    boolean dualsLag =
        move > 0
            ? lag > SLOW_DUALS * earlierLag && method.steps() < EASY_STEPS
            : estimate.gap() > GAP_OVER_RESIDUAL * estimate.residual();
    if (dualsLag) {
      penalties.scaleKappa(1 / KAPPA_STEP);
    } else if (method.steps() > FIRST_CAP) {
      penalties.scaleKappa(KAPPA_STEP);
    }
    earlierLag = lag;
  }

  void recentre(boolean[] terms) {
    method.recentre(terms);
  }

  @Override
  public void close() {
    method.close();
  }
}
