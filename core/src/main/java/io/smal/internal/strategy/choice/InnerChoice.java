package io.smal.internal.strategy.choice;

import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.inner.newton.Newton;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.strategy.control.PaperRules;
import io.smal.internal.strategy.control.Settings;
import java.util.Optional;

/**
 * The choice of inner solver for one Lagrangian.
 *
 * <p>It starts with AG where the proximal step leaves a smooth objective, or Newton's matrix would
 * be large. It changes to Newton once AG has cost about what Newton is expected to, which at most
 * doubles the cost of the better choice.
 */
public final class InnerChoice {
  /** Up to here a dense factor is quick, and beats AG on a smoothed problem. */
  private static final int MOST_VARIABLES_FOR_NEWTON_FIRST = 1500;

  /** Where some steps of AG proved too few, it is expected to need this many times as many. */
  private static final double RETRY_FACTOR = 2;

  /** What earlier epochs showed about AG. It holds for a similar problem too. */
  public static final class History {
    private double gradientStepsInVain;

    public History(double gradientStepsInVain) {
      this.gradientStepsInVain = gradientStepsInVain;
    }

    /** Returns how many steps of AG last proved too few. */
    public double gradientStepsInVain() {
      return gradientStepsInVain;
    }
  }

  private final Lagrangian lagrangian;
  private final Settings settings;
  private final History history;
  private final Allowance allowance;
  private final NewtonChoice newton;
  private final double stepCost;
  private double spent;

  public InnerChoice(
      Lagrangian lagrangian, Settings settings, History history, Allowance allowance) {
    this.allowance = allowance;
    this.lagrangian = lagrangian;
    this.settings = settings;
    this.history = history;
    newton = new NewtonChoice(lagrangian);
    stepCost = Costs.gradientStep(lagrangian);
  }

  /** Returns Newton's method, on the cheaper of its systems. */
  public Newton newtonMethod() {
    return new Newton(lagrangian, newton.open());
  }

  /** Returns Newton's method if one of the paper's schedules is to use it: only on request. */
  public static Optional<Newton> newtonForPaper(
      Lagrangian lagrangian, Settings settings, PaperRules rules) {
    return settings.allowGradient || rules.subgradient
        ? Optional.empty()
        : Optional.of(new Newton(lagrangian, new NewtonChoice(lagrangian).open()));
  }

  public boolean startsWithGradient(ProximalTerms proximal) {
    if (!settings.allowNewton || !settings.allowGradient) {
      return !settings.allowNewton;
    }
    return (proximal.leaveSmoothObjective()
            || lagrangian.variables() > MOST_VARIABLES_FOR_NEWTON_FIRST)
        && newton.costsMoreThan(stepCost * (1 + RETRY_FACTOR * history.gradientStepsInVain));
  }

  /** Counts a step of AG, and returns whether AG is still worth its cost. */
  public boolean chargeGradientStep() {
    spent += stepCost;
    allowance.charge(stepCost);
    return !allowance.isSpent() && !isNewtonCheaperThan(spent);
  }

  /** Counts a step of semismooth Newton, and returns whether it may be taken. */
  public boolean chargeNewtonStep() {
    allowance.charge(newtonStepCost());
    return !allowance.isSpent();
  }

  /** Returns rough nanoseconds. A system that is too large to price counts as a step of AG. */
  public double newtonStepCost() {
    return Double.isFinite(newton.stepCost()) ? Math.max(stepCost, newton.stepCost()) : stepCost;
  }

  /** Returns whether another method is to take over. */
  public boolean handsOver() {
    return allowance.isSpent();
  }

  /** Returns whether Newton should take over, and if so notes how many steps AG was given. */
  public boolean changesToNewton(boolean gradientHasStalled) {
    if (!isNewtonCheaperThan(gradientHasStalled ? Double.MAX_VALUE : spent)) {
      return false;
    }
    history.gradientStepsInVain = spent / stepCost;
    return true;
  }

  private boolean isNewtonCheaperThan(double cost) {
    return settings.allowNewton && !newton.costsMoreThan(cost);
  }
}
