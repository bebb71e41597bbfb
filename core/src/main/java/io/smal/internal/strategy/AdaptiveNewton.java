package io.smal.internal.strategy;

import io.smal.internal.inner.Newton;
import io.smal.internal.inner.NewtonSystem;
import io.smal.internal.lagrangian.Lagrangian;
import java.util.function.BooleanSupplier;

/** Newton under the adaptive schedule: when its epochs end, and how the stiffness follows them. */
final class AdaptiveNewton {
  private static final int EASY_STEPS = 15;

  private final Lagrangian lagrangian;
  private final PenaltyParameters stiffness;
  private final double tolerance;
  private final Newton method;

  AdaptiveNewton(
      Lagrangian lagrangian, NewtonSystem system, PenaltyParameters stiffness, double tolerance) {
    this.lagrangian = lagrangian;
    this.stiffness = stiffness;
    this.tolerance = tolerance;
    method = new Newton(lagrangian, system);
  }

  boolean minimize(double[] x, BooleanSupplier mayStep) {
    double noise = 1e-26 * lagrangian.scales.objective();
    return method.minimize(x, stiffness.tau(), move -> 1e-3 * move + noise, mayStep);
  }

  /** Stiffens everything after an easy epoch, and only what was slow after a hard one. */
  void review(GapEstimate assessment, boolean finished, boolean progress) {
    if (!finished) {
      stiffness.soften(3);
      return;
    }
    stiffness.hasten(lagrangian, assessment.standing(), 0.5, 4, 1e-3 * tolerance);
    if (!progress && isStuckOnRounding(assessment)) {
      stiffness.soften(30);
    } else if (method.steps() < EASY_STEPS) {
      stiffness.scaleKappa(0.2);
    } else {
      stiffness.balance(lagrangian, method.move());
    }
  }

  /** Returns whether the residual holds the gap open, though the epoch had nothing left to do. */
  private boolean isStuckOnRounding(GapEstimate assessment) {
    return method.steps() <= 3
        && assessment.residual() >= 0.5 * assessment.error()
        && lagrangian.dualMove() + method.move() < 1e-18 * lagrangian.scales.objective();
  }
}
