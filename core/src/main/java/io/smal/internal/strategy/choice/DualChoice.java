package io.smal.internal.strategy.choice;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.dual.DualPlan;
import java.util.Optional;

/** When dual coordinate ascent goes first: where it serves, and a factor costs many passes. */
public final class DualChoice {
  /** It takes some hundreds of passes, and the barrier method twenty steps. */
  private static final double LEAST_STEP_IN_PASSES = 30;

  private DualChoice() {}

  public static Optional<DualPlan> plan(
      Lagrangian lagrangian, Settings settings, WorkLimits limits, double[] x) {
    boolean free = settings.leavesMethodOpen();
    double cheap =
        Math.max(Costs.QUICK_STEP, LEAST_STEP_IN_PASSES * Costs.gradientStep(lagrangian));
    return free && Costs.denseBarrierStep(lagrangian) > cheap
        ? DualPlan.of(lagrangian, limits, settings.tolerance, x)
        : Optional.empty();
  }
}
