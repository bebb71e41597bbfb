package io.smal.internal.strategy.adaptive;

import io.smal.internal.atom.Atom;
import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.strategy.choice.InnerChoice;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import org.jspecify.annotations.Nullable;

/**
 * The default schedule. It smooths around the last duals, so eta stays moderate, and it ends each
 * epoch when the inner error is small beside the move that the duals are about to make.
 */
final class AdaptivePlan implements Plan<GapEstimate> {
  /**
   * An epoch makes progress if it leaves this share of the least error so far, which noise does
   * not.
   */
  private static final double PROGRESS = 0.9;

  /**
   * The epochs without progress after which AG has stalled. It changes kappa only twofold in each.
   */
  private static final int GRADIENT_PATIENCE = 60;

  /** The same for Newton, which covers the range of kappa sooner. */
  private static final int NEWTON_PATIENCE = 40;

  private final Lagrangian lagrangian;
  private final PenaltyParameters penalties;
  private final WorkLimits limits;
  private final double tolerance;
  private final boolean[] centred;
  private final ProximalTerms proximal;
  private final InnerChoice choice;

  private @Nullable AdaptiveGradient gradient;
  private @Nullable AdaptiveNewton newton;
  private double leastError = Double.POSITIVE_INFINITY;
  private int epochsWithoutProgress;

  AdaptivePlan(
      Lagrangian lagrangian,
      PenaltyParameters penalties,
      InnerChoice choice,
      WorkLimits limits,
      GapEstimate start,
      double tolerance,
      double[] x) {
    this.lagrangian = lagrangian;
    this.penalties = penalties;
    this.limits = limits;
    this.tolerance = tolerance;
    centred = lagrangian.flags(Atom::centred);
    this.choice = choice;
    proximal = ProximalTerms.all(lagrangian);
    if (choice.startsWithGradient(proximal)) {
      penalties.apply(lagrangian);
      proximal.freeze();
      gradient = new AdaptiveGradient(lagrangian, proximal, penalties, start, tolerance, x);
    }
  }

  @Override
  public void chooseParameters() {
    penalties.apply(lagrangian);
    if (gradient != null) {
      proximal.freeze();
    }
  }

  @Override
  public boolean minimize(double[] x) {
    if (gradient != null) {
      return gradient.minimize(x, this::mayStepByGradient);
    }
    return newton()
        .minimize(x, () -> choice.chargeNewtonStep() && limits.mayStep(choice.newtonStepCost()));
  }

  private boolean mayStepByGradient() {
    return choice.chargeGradientStep() && limits.mayStep();
  }

  private AdaptiveNewton newton() {
    if (newton == null) {
      newton = new AdaptiveNewton(lagrangian, choice.newtonMethod(), penalties, tolerance);
    }
    return newton;
  }

  @Override
  public @Nullable Ending review(double[] x, GapEstimate estimate, boolean finished) {
    if (choice.handsOver()) {
      return Ending.STALLED;
    }
    boolean progress = estimate.error() < PROGRESS * leastError;
    leastError = progress ? estimate.error() : leastError;
    epochsWithoutProgress = progress ? 0 : epochsWithoutProgress + 1;
    if (gradient != null) {
      gradient.review(estimate, finished);
      boolean stalled = epochsWithoutProgress > GRADIENT_PATIENCE;
      if (choice.changesToNewton(stalled)) {
        close();
        penalties.relax(estimate.gap());
        epochsWithoutProgress = 0;
        return null;
      }
      return stalled ? Ending.STALLED : null;
    }
    newton().review(estimate, finished);
    return epochsWithoutProgress > NEWTON_PATIENCE ? Ending.STALLED : null;
  }

  @Override
  public void updateDuals(double[] x) {
    lagrangian.updateDuals(x, centred);
    if (gradient != null) {
      gradient.recentre(centred);
    }
  }

  @Override
  public void close() {
    if (gradient != null) {
      gradient.close();
      gradient = null;
    }
  }
}
