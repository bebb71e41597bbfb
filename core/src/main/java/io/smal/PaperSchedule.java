package io.smal;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.strategy.control.PaperRules;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * A schedule of Zhang, Shanbhag and Fang (2025): {@code rho_k = rho_0 zeta^k}, {@code eta_k =
 * k^-(2+delta)}, divided by rho_k if that grows, and M_k inner steps. All are relative to the
 * solver's internal scales, and the Lipschitz constant in M_k is found by backtracking.
 *
 * <p>M_k is a worst case, and grows quickly: set a limit on steps or time, or use {@link
 * #withTermination}. A solve that is not certified within its epochs ends as {@link
 * Status#LIMIT_REACHED}, with the point as the schedule left it. That point usually exceeds its
 * limits a little, because a smoothed constraint lies below the true one. {@link
 * InnerSolver#NEWTON} replaces the M_k steps with a nearly exact minimisation.
 *
 * <p>The theorems need a compact domain, which a box or a norm budget gives. Any other variable
 * counts in M_k, T1 and T2 as if it stayed within ten of its natural sizes.
 */
public final class PaperSchedule implements Schedule {
  /** The choices of gamma in the termination criteria T1 and T2. */
  public enum Gamma {
    /** The factor itself. */
    CONSTANT,
    /** The factor times eta_k. */
    ETA,
    /** The factor times eta_k / rho_k. */
    ETA_OVER_RHO
  }

  private final PaperRules rules;

  private PaperSchedule(PaperRules rules) {
    this.rules = rules;
  }

  static PaperSchedule growingBy(double zeta) {
    return new PaperSchedule(new PaperRules()).with(rules -> rules.zeta = zeta);
  }

  private PaperSchedule with(Consumer<PaperRules> change) {
    PaperRules changed = rules.copy();
    change.accept(changed);
    return new PaperSchedule(changed);
  }

  /** Sets rho_0, which is 10 by default. */
  public PaperSchedule withRho(double rho) {
    return with(rules -> rules.rho = Checks.positive("rho", rho));
  }

  /** Sets zeta, the growth of rho in an epoch. At 1 the schedule is the constant one. */
  public PaperSchedule withGrowth(double zeta) {
    Checks.require(zeta >= 1 && Double.isFinite(zeta), "zeta", "at least 1", zeta);
    return with(rules -> rules.zeta = zeta);
  }

  /** Sets delta, which is 0.01 by default. */
  public PaperSchedule withDelta(double delta) {
    return with(rules -> rules.delta = Checks.positive("delta", delta));
  }

  /** Keeps eta fixed (section 4.3). */
  public PaperSchedule withFixedEta(double eta) {
    return with(rules -> rules.fixedEta = OptionalDouble.of(Checks.positive("eta", eta)));
  }

  /** Uses Theorem 6, given the objective's modulus of strong convexity in the user's units. */
  public PaperSchedule withStrongConvexity(double modulus) {
    return with(rules -> rules.strongConvexity = Checks.positive("the modulus", modulus));
  }

  /** Smooths by softplus, in place of the default {@code sqrt(z^2 + eta^2) - eta}. */
  public PaperSchedule withSoftplus() {
    return with(rules -> rules.smoothing = Smoothing.SOFTPLUS);
  }

  /** Gives N-AL, the baseline: no smoothing, and projected subgradient steps. */
  public PaperSchedule withoutSmoothing() {
    return with(rules -> rules.subgradient = true);
  }

  /**
   * Ends an epoch of AG early by T1, and the solve by T2 (section 2.3). T1 proves the epoch's
   * accuracy. T2 asks only for the accuracy that Table 2 promises for the epochs so far.
   */
  public PaperSchedule withTermination(Gamma gamma, double factor) {
    Objects.requireNonNull(gamma, "gamma");
    return with(
        rules -> {
          rules.gamma = OptionalDouble.of(Checks.positive("the factor of gamma", factor));
          rules.gammaTimesEta = gamma != Gamma.CONSTANT;
          rules.gammaOverRho = gamma == Gamma.ETA_OVER_RHO;
        });
  }

  /** Sets K, the most epochs, which is 50 by default. */
  public PaperSchedule withEpochs(int epochs) {
    Checks.require(epochs > 0, "the number of epochs", "positive", epochs);
    return with(rules -> rules.epochs = epochs);
  }

  PaperRules rules() {
    return rules;
  }
}
