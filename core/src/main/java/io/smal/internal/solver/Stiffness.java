package io.smal.internal.solver;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.certificate.Standing;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import java.util.Arrays;

/**
 * The adaptive schedule's rho and eta. One number, kappa, softens them all, in the problem's own
 * scales. A constraint whose multiplier converges slowly is stiffened further, on its own.
 */
final class Stiffness {
  private static final double LEAST_KAPPA = 1e-11;
  private static final double MOST_BOOST = 1e12;

  private final double[] boosts;
  private final double[] lags;
  private double kappa;

  Stiffness(int functions, double kappa) {
    this.kappa = kappa;
    boosts = new double[functions];
    lags = new double[functions];
    relax(kappa);
  }

  double kappa() {
    return kappa;
  }

  void scaleKappa(double factor) {
    kappa = Math.max(LEAST_KAPPA, Math.min(1, kappa * factor));
  }

  /** Starts afresh on a changed problem, with a kappa no less than the one given. */
  void relax(double least) {
    kappa = Math.min(1, Math.max(kappa, least));
    Arrays.fill(boosts, 1);
    Arrays.fill(lags, Double.POSITIVE_INFINITY);
  }

  void apply(Lagrangian lagrangian) {
    Scales scales = lagrangian.scales;
    double[] multiples = new double[boosts.length];
    for (int k = 0; k < boosts.length; k++) {
      multiples[k] = kappa / boosts[k];
      if (lagrangian.hasLimit(k)) {
        double natural = scales.objective() / scales.functions()[k];
        lagrangian.rho[k] = boosts[k] * natural / scales.functions()[k] / Math.sqrt(kappa);
        // A term curves by its multiplier over its eta, so eta follows the multiplier.
        double share = lagrangian.lambda[k] > 0 ? lagrangian.lambda[k] / natural : 0.01;
        multiples[k] = kappa * natural * Math.max(1e-3, Math.min(10, share));
      }
    }
    for (Term term : lagrangian.terms) {
      term.smooth(Smoothing.CENTRED, multiples[term.function]);
    }
  }

  /**
   * Stiffens each constraint that still matters and whose lag has not fallen by the given share.
   */
  void boost(Lagrangian lagrangian, Standing standing, double share, double factor, double enough) {
    for (int k = 1; k < boosts.length; k++) {
      double lag = standing.violations()[k];
      if (lagrangian.hasLimit(k)) {
        double limit = Math.abs(lagrangian.limits[k]);
        double step = Math.abs(lagrangian.mu[k] - lagrangian.lambda[k]);
        lag = step == 0 ? 0 : step / lagrangian.rho[k];
        lag /= limit > 0 ? limit : lagrangian.scales.functions()[k];
      }
      if (lag > enough && lag > share * lags[k]) {
        boosts[k] = Math.min(MOST_BOOST, factor * boosts[k]);
      }
      lags[k] = lag;
    }
  }
}
