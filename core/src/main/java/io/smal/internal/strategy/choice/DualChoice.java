package io.smal.internal.strategy.choice;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.dual.DualPlan;
import io.smal.internal.strategy.dual.TrendPlan;
import io.smal.internal.strategy.estimate.GapEstimate;
import java.util.Optional;

/**
 * When a method for the dual goes first: for trend filtering, and coordinate ascent where it serves
 * and a factor costs many passes.
 */
public final class DualChoice {
  /** It takes some hundreds of passes, and the barrier method twenty steps. */
  private static final double LEAST_STEP_IN_PASSES = 30;

  private DualChoice() {}

  public static Optional<Plan<GapEstimate>> plan(
      Lagrangian lagrangian, Settings settings, WorkLimits limits, double[] x) {
    if (!settings.leavesMethodOpen()) {
      return Optional.empty();
    }
    Optional<TrendPlan> trend = TrendPlan.of(lagrangian, limits, settings.tolerance);
    if (trend.isPresent()) {
      return Optional.of(trend.get());
    }
    double cheap =
        Math.max(Costs.QUICK_STEP, LEAST_STEP_IN_PASSES * Costs.gradientStep(lagrangian));
    return Costs.denseBarrierStep(lagrangian) > cheap
        ? DualPlan.of(lagrangian, limits, settings.tolerance, x).map(plan -> plan)
        : Optional.empty();
  }
}
