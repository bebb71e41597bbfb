package io.smal.internal.strategy;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import java.util.Arrays;

/**
 * The adaptive schedule's rho, eta and tau. An epoch is a proximal step in the multipliers, the
 * centres and the point, and these three set its length in each. One number, kappa, softens them
 * all, in the problem's own scales. Whatever converges slowly is stiffened further, on its own.
 */
final class PenaltyParameters {
  private static final double LEAST_KAPPA = 1e-11;
  private static final double MOST_KAPPA = 1e6;

  /** How many steps of AG last proved too few. Like kappa, it holds for a similar problem. */
  double gradientStepsInVain;

  private final Dial[] multipliers;
  private final Dial[] centres;
  private Dial point = new Dial();
  private double kappa;

  /** One block's own stiffness, and how far the block was from settled after the last epoch. */
  private static final class Dial {
    double boost = 1;
    double lag = Double.POSITIVE_INFINITY;

    void turn(double factor) {
      boost = Math.max(1e-6, Math.min(1e12, factor * boost));
    }

    void ease() {
      boost = Math.pow(boost, 0.8);
    }

    /** Notes a lag, and returns whether it is above the given share of the one before. */
    boolean lags(double now, double share) {
      boolean lags = now > share * lag;
      lag = now;
      return lags;
    }
  }

  PenaltyParameters(int functions, double kappa) {
    this.kappa = kappa;
    multipliers = new Dial[functions];
    centres = new Dial[functions];
    relax(0);
  }

  double kappa() {
    return kappa;
  }

  /** Returns the weight of the proximal term, in the metric. */
  double tau() {
    return 1e-3 * Math.max(LEAST_KAPPA, kappa / point.boost);
  }

  void scaleKappa(double factor) {
    kappa = Math.max(LEAST_KAPPA, Math.min(MOST_KAPPA, kappa * factor));
  }

  /** Backs off from parameters that were too hard, or that magnify rounding error. */
  void soften(double factor) {
    kappa = Math.min(1, factor * kappa);
    for (int k = 0; k < centres.length; k++) {
      centres[k].ease();
      multipliers[k].ease();
    }
    point.ease();
  }

  /** Starts afresh on a changed problem, with a kappa from the one given up to one. */
  void relax(double least) {
    kappa = Math.min(1, Math.max(kappa, least));
    Arrays.setAll(multipliers, k -> new Dial());
    Arrays.setAll(centres, k -> new Dial());
    point = new Dial();
  }

  void apply(Lagrangian lagrangian) {
    Scales scales = lagrangian.scales;
    double[] multiples = new double[centres.length];
    for (int k = 0; k < multiples.length; k++) {
      multiples[k] = kappa / centres[k].boost;
      if (lagrangian.hasLimit(k)) {
        double natural = scales.objective() / scales.functions()[k];
        double share = lagrangian.lambda[k] > 0 ? lagrangian.lambda[k] / natural : 0.01;
        double rho = multipliers[k].boost * natural / scales.functions()[k] / Math.sqrt(kappa);
        lagrangian.rho[k] = share > 100 ? Math.max(rho, tenfoldRho(lagrangian, k)) : rho;
        // A term curves by its multiplier over its eta, so eta follows the multiplier.
        multiples[k] *= natural * Math.max(1e-3, Math.min(10, share));
      }
    }
    for (Term term : lagrangian.terms) {
      term.smooth(Smoothing.CENTRED, multiples[term.function]);
    }
  }

  /** The rho at which a multiplier far above its natural size can still grow tenfold an epoch. */
  private static double tenfoldRho(Lagrangian lagrangian, int k) {
    double limit = lagrangian.limits[k];
    return limit > 0 ? 10 * lagrangian.lambda[k] / Math.max(limit, lagrangian.level(k)) : 0;
  }

  /**
   * Stiffens each constraint whose lag is above {@code enough}, and above the given share of the
   * last one. It may lag in its smoothing, which a larger rho would only make worse.
   */
  void hasten(
      Lagrangian lagrangian, PrimalValues standing, double share, double factor, double enough) {
    for (int k = 1; k < centres.length; k++) {
      double ofCentres = standing.violations()[k];
      double ofMultiplier = 0;
      if (lagrangian.hasLimit(k) && lagrangian.rho[k] > 0) {
        double limit = Math.abs(lagrangian.limits[k]);
        double size = limit > 0 ? limit : lagrangian.scales.functions()[k];
        boolean matters = lagrangian.mu[k] > 0 || ofCentres > 0;
        ofCentres = matters ? (standing.values()[k] - lagrangian.level(k)) / size : 0;
        ofMultiplier = Math.abs(lagrangian.mu[k] - lagrangian.lambda[k]) / lagrangian.rho[k] / size;
      }
      if (centres[k].lags(ofCentres, share) && ofCentres > Math.max(enough, 0.1 * ofMultiplier)) {
        centres[k].turn(factor);
      }
      if (multipliers[k].lags(ofMultiplier, share) && ofMultiplier > Math.max(enough, ofCentres)) {
        multipliers[k].turn(factor);
      }
    }
  }

  /** Lengthens the step of the blocks that made most of an epoch's move, at the others' expense. */
  void balance(Lagrangian lagrangian, double pointMove) {
    double total = pointMove + lagrangian.dualMove();
    point.turn(factorFor(pointMove / total));
    for (int k = 0; k < centres.length; k++) {
      centres[k].turn(factorFor(lagrangian.centreMove(k) / total));
      multipliers[k].turn(factorFor(lagrangian.multiplierMove(k) / total));
    }
  }

  private static double factorFor(double share) {
    return share > 0.3 ? 4 : share > 0 && share < 0.01 ? 0.5 : 1;
  }
}
