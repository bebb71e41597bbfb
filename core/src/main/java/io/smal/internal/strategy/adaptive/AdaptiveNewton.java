package io.smal.internal.strategy.adaptive;

import io.smal.internal.inner.newton.Newton;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.strategy.estimate.GapEstimate;
import java.util.function.BooleanSupplier;

/** Newton under the adaptive schedule: when its epochs end, and how the parameters follow them. */
final class AdaptiveNewton {
  /** A smaller decrement, relative to the objective, is rounding error. */
  private static final double LEAST_DECREMENT = 1e-26;

  /** Rockafellar's relative criterion: the decrement against the epoch's squared move. */
  private static final double RELATIVE_ERROR = 1e-3;

  /** The factor on kappa after an unfinished epoch, which undoes most of its last fall. */
  private static final int UNFINISHED_SOFTENING = 3;

  /** A constraint lags if an epoch leaves this share of its error. */
  private static final double SLOW_CONSTRAINT = 0.5;

  /** The factor for a lagging constraint. Newton's steps depend little on conditioning. */
  private static final int TIGHTENING = 4;

  /** The fall after an easy epoch. A faster one changes too many active rows at once. */
  private static final double KAPPA_FALL = 0.2;

  /** An epoch of fewer steps leaves room for a smaller kappa. */
  private static final int EASY_STEPS = 15;

  private final Lagrangian lagrangian;
  private final PenaltyParameters penalties;
  private final double tolerance;
  private final Newton method;

  AdaptiveNewton(
      Lagrangian lagrangian, Newton method, PenaltyParameters penalties, double tolerance) {
    this.lagrangian = lagrangian;
    this.penalties = penalties;
    this.tolerance = tolerance;
    this.method = method;
  }

  boolean minimize(double[] x, BooleanSupplier mayStep) {
    double noise = LEAST_DECREMENT * lagrangian.scales.objective();
    return method.minimize(x, penalties.tau(), move -> RELATIVE_ERROR * move + noise, mayStep);
  }

  /** Tightens everything after an easy epoch, and only what was slow after a hard one. */
  void review(GapEstimate estimate, boolean finished) {
    if (!finished) {
      penalties.soften(UNFINISHED_SOFTENING);
      return;
    }
    penalties.tightenLagging(lagrangian, estimate.primal(), SLOW_CONSTRAINT, TIGHTENING, tolerance);
    if (method.steps() < EASY_STEPS) {
      penalties.scaleKappa(KAPPA_FALL);
    } else {
      penalties.balance(lagrangian, method.move());
    }
  }
}
