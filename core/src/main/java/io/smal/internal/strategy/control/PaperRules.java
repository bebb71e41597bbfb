package io.smal.internal.strategy.control;

import io.smal.internal.atom.Smoothing;
import java.util.OptionalDouble;

/**
 * The parameters of one of the paper's schedules, and the sequences that follow from them. Epochs
 * count from 1.
 */
public final class PaperRules implements Cloneable {
  /** An eta at which a smoothing's gradient is a subgradient. */
  private static final double NO_SMOOTHING = 1e-12;

  public double rho = 10;
  public double zeta = 1;
  public double delta = 0.01;
  public OptionalDouble fixedEta = OptionalDouble.empty();

  /** The modulus of strong convexity. Every convex function has the modulus zero. */
  public double strongConvexity;

  public Smoothing smoothing = Smoothing.SQRT;
  public boolean subgradient;

  /** The factor of gamma, if T1 and T2 are in use. */
  public OptionalDouble gamma = OptionalDouble.empty();

  public boolean gammaTimesEta;
  public boolean gammaOverRho;
  public int epochs = 50;

  public PaperRules copy() {
    try {
      return (PaperRules) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public boolean isGeometric() {
    return zeta > 1;
  }

  public double rho(int k) {
    return rho * Math.pow(zeta, k);
  }

  /** {@code epsilon_k eta_k^b}: how far above its minimum an epoch may leave the Lagrangian. */
  public double accuracy(int k) {
    return Math.pow(k, -2 - delta) / (isGeometric() ? rho(k) : 1);
  }

  public double eta(int k) {
    return subgradient ? NO_SMOOTHING : fixedEta.orElse(accuracy(k));
  }

  public double gamma(int k) {
    return gamma.orElseThrow() * (gammaTimesEta ? eta(k) : 1) / (gammaOverRho ? rho(k) : 1);
  }

  /** Table 2: the order of the output's error after k epochs. */
  public double rate(int k) {
    return isGeometric() ? 1 / rho(k) : 1 / Math.sqrt(k);
  }

  /**
   * M_k: the steps after which Theorem 4 guarantees the epoch's accuracy. After j steps the error
   * is at most {@code 2 L D^2 / j^2}, or with a modulus mu {@code L D^2 (1 - sqrt(mu / L))^j}.
   */
  public double steps(int k, double squaredDiameter, double lipschitz, double modulus) {
    double ratio = squaredDiameter * lipschitz / accuracy(k);
    return modulus > 0
        ? Math.log(ratio) / -Math.log1p(-Math.sqrt(Math.min(1, modulus / lipschitz)))
        : Math.sqrt(2 * ratio);
  }
}
