package io.smal.internal.strategy;

import io.smal.internal.inner.AcceleratedGradient;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.prox.ProximalTerms;
import java.util.function.BooleanSupplier;

/** AG under the adaptive schedule: when its epochs end, and how kappa follows them. */
final class AdaptiveGradient implements AcceleratedGradient.Rule, AutoCloseable {
  private static final int FIRST_CAP = 1000;
  private static final int LAST_CAP = 32_000;
  private static final int EASY_STEPS = 100;

  private final Lagrangian lagrangian;
  private final PenaltyParameters stiffness;
  private final double tolerance;
  private final AcceleratedGradient method;
  private int cap = FIRST_CAP;
  private int allowed;

  /** The part of the gap that the residual accounted for, when last assessed. */
  private double residualGap;

  private double target;
  private double squaredResidual = Double.NaN;
  private double move;
  private double earlierLag = Double.POSITIVE_INFINITY;

  AdaptiveGradient(
      Lagrangian lagrangian,
      ProximalTerms cheap,
      PenaltyParameters stiffness,
      GapEstimate start,
      double tolerance,
      double[] x) {
    this.lagrangian = lagrangian;
    this.stiffness = stiffness;
    this.tolerance = tolerance;
    method = new AcceleratedGradient(lagrangian, cheap, x);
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
      double fall = Math.max(1e-3, Math.min(0.5, 0.7 * tolerance / residualGap));
      double before = Double.isNaN(this.squaredResidual) ? squaredResidual : this.squaredResidual;
      target = Math.max(fall * fall * before, 1e-30 * lagrangian.scales.objective());
    }
    this.squaredResidual = squaredResidual;
    this.move = dualMove;
    return squaredResidual <= target || (steps > 1 && squaredResidual <= 0.01 * dualMove);
  }

  /** Stiffens while the duals hold the gap open, and softens while the residual does. */
  void review(GapEstimate assessment, boolean finished) {
    residualGap = assessment.residual();
    if (!finished) {
      cap = Math.min(LAST_CAP, 2 * cap);
      stiffness.scaleKappa(2);
      return;
    }
    stiffness.hasten(lagrangian, assessment.standing(), 0.9, 2, 1e-3 * tolerance);
    double lag = move * stiffness.kappa();
    // A user's smoothing has no centre to move, so only a smaller eta can close its gap.
    boolean dualsLag =
        move > 0
            ? lag > 0.1 * earlierLag && method.steps() < EASY_STEPS
            : assessment.gap() > 3 * assessment.residual();
    if (dualsLag) {
      stiffness.scaleKappa(0.5);
    } else if (method.steps() > FIRST_CAP) {
      stiffness.scaleKappa(2);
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
