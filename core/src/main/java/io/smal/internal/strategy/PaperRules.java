package io.smal.internal.strategy;

import io.smal.internal.atom.Smoothing;

/**
 * The parameters of one of the paper's schedules, and the sequences that follow from them. Epochs
 * count from 1. A zero stands for a rule that is not in use.
 */
public final class PaperRules implements Cloneable {
  /** An eta at which a smoothing's gradient is a subgradient. */
  private static final double NO_SMOOTHING = 1e-12;

  public double rho = 10;
  public double zeta = 1;
  public double delta = 0.01;
  public double fixedEta;
  public double strongConvexity;
  public Smoothing smoothing = Smoothing.SQRT;
  public boolean subgradient;
  public double gamma;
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

  boolean isGeometric() {
    return zeta > 1;
  }

  double rho(int k) {
    return rho * Math.pow(zeta, k);
  }

  /** {@code epsilon_k eta_k^b}: how far above its minimum an epoch may leave the Lagrangian. */
  double accuracy(int k) {
    return Math.pow(k, -2 - delta) / (isGeometric() ? rho(k) : 1);
  }

  double eta(int k) {
    return subgradient ? NO_SMOOTHING : fixedEta > 0 ? fixedEta : accuracy(k);
  }

  double gamma(int k) {
    return gamma * (gammaTimesEta ? eta(k) : 1) / (gammaOverRho ? rho(k) : 1);
  }

  /** Table 2: the order of the output's error after k epochs. */
  double rate(int k) {
    return isGeometric() ? 1 / rho(k) : 1 / Math.sqrt(k);
  }

  /**
   * M_k: the steps after which Theorem 4 guarantees the epoch's accuracy. After j steps the error
   * is at most {@code 2 L D^2 / j^2}, or with a modulus mu {@code L D^2 (1 - sqrt(mu / L))^j}.
   */
  double steps(int k, double squaredDiameter, double lipschitz, double modulus) {
    double ratio = squaredDiameter * lipschitz / accuracy(k);
    return modulus > 0
        ? Math.log(ratio) / -Math.log1p(-Math.sqrt(Math.min(1, modulus / lipschitz)))
        : Math.sqrt(2 * ratio);
  }
}
