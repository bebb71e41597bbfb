package io.smal.internal.strategy;

import io.smal.internal.atom.Atom;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.prox.ProximalTerms;
import org.jspecify.annotations.Nullable;

/**
 * The default schedule. It smooths around the last duals, so eta stays moderate, and it ends each
 * epoch when the inner error is small beside the move that the duals are about to make.
 *
 * <p>It starts with AG where the proximal step leaves a smooth objective, or Newton's matrix would
 * be large. It changes to Newton once AG has cost about what Newton is expected to.
 */
final class AdaptivePlan implements Plan {
  private static final int MOST_VARIABLES_FOR_NEWTON_FIRST = 1500;

  private final Lagrangian lagrangian;
  private final PenaltyParameters stiffness;
  private final WorkLimits clock;
  private final double tolerance;
  private final boolean[] centred;
  private final ProximalTerms cheap;
  private final NewtonChoice choice;
  private final boolean allowNewton;
  private final double stepCost;

  private @Nullable AdaptiveGradient gradient;
  private @Nullable AdaptiveNewton newton;
  private double spent;
  private double leastError = Double.POSITIVE_INFINITY;
  private int epochsWithoutProgress;

  AdaptivePlan(
      Lagrangian lagrangian,
      PenaltyParameters stiffness,
      Settings settings,
      WorkLimits clock,
      GapEstimate start,
      double tolerance,
      double[] x) {
    this.lagrangian = lagrangian;
    this.stiffness = stiffness;
    this.clock = clock;
    this.tolerance = tolerance;
    centred = lagrangian.flags(Atom::centred);
    cheap =
        lagrangian.engine.backend().isDevice()
            ? ProximalTerms.bounds(lagrangian, Term.box(lagrangian.terms, x.length))
            : ProximalTerms.all(lagrangian);
    choice = new NewtonChoice(lagrangian);
    allowNewton = settings.allowNewton;
    stepCost = Costs.gradientStep(lagrangian);
    boolean suitsGradient =
        (cheap.leaveSmoothObjective() || x.length > MOST_VARIABLES_FOR_NEWTON_FIRST)
            && choice.costsMoreThan(stepCost * (1 + 2 * stiffness.gradientStepsInVain));
    if (!allowNewton || (settings.allowGradient && suitsGradient)) {
      stiffness.apply(lagrangian);
      cheap.freeze();
      gradient = new AdaptiveGradient(lagrangian, cheap, stiffness, start, tolerance, x);
    }
  }

  @Override
  public void chooseParameters() {
    stiffness.apply(lagrangian);
    if (gradient != null) {
      cheap.freeze();
    }
  }

  @Override
  public boolean minimize(double[] x) {
    if (gradient != null) {
      return gradient.minimize(x, this::mayStepByGradient);
    }
    return newton().minimize(x, clock::mayStep);
  }

  private boolean mayStepByGradient() {
    spent += stepCost;
    return !isNewtonCheaperThan(spent) && clock.mayStep();
  }

  private boolean isNewtonCheaperThan(double cost) {
    return allowNewton && !choice.costsMoreThan(cost);
  }

  private AdaptiveNewton newton() {
    newton =
        newton == null
            ? new AdaptiveNewton(lagrangian, choice.open(), stiffness, tolerance)
            : newton;
    return newton;
  }

  @Override
  public @Nullable Ending review(double[] x, GapEstimate assessment, boolean finished) {
    boolean progress = assessment.error() < 0.9 * leastError;
    leastError = progress ? assessment.error() : leastError;
    epochsWithoutProgress = progress ? 0 : epochsWithoutProgress + 1;
    if (gradient != null) {
      gradient.review(assessment, finished);
      boolean stalled = epochsWithoutProgress > 60;
      if (isNewtonCheaperThan(stalled ? Double.MAX_VALUE : spent)) {
        stiffness.gradientStepsInVain = spent / stepCost;
        close();
        stiffness.relax(assessment.gap());
        epochsWithoutProgress = 0;
        return null;
      }
      return stalled ? Ending.STALLED : null;
    }
    newton().review(assessment, finished, progress);
    return epochsWithoutProgress > 40 ? Ending.STALLED : null;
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
