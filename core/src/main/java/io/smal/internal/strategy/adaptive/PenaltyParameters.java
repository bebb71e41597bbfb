package io.smal.internal.strategy.adaptive;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.strategy.estimate.PrimalValues;
import java.util.Arrays;

/**
 * The adaptive schedule's rho, eta and tau. An epoch is a proximal step in the multipliers, the
 * centres and the point, and these three set its length in each. In the problem's own scales, one
 * number kappa sets all three:
 *
 * <pre>eta = kappa / gain,   rho = gain / sqrt(kappa),   tau = kappa / (1000 gain)</pre>
 *
 * <p>A <em>block</em> is one function's centres, one multiplier, or the point. Each has its own
 * <em>gain</em>, which starts at one and grows if the block converges slowly.
 */
public final class PenaltyParameters {
  /** A block's gain stays above this, so that a few epochs can restore it. */
  private static final double LEAST_GAIN = 1e-6;

  /** A larger gain would lose the other blocks' curvature in rounding. */
  private static final double MOST_GAIN = 1e12;

  /** Softening takes each gain to this power, so it moves toward one and keeps its order. */
  private static final double GAIN_DECAY = 0.8;

  /** The proximal term only has to make Newton's matrix definite, so it is kept small. */
  private static final double TAU_OVER_KAPPA = 1e-3;

  /** A zero multiplier counts as this share of its natural size, so that eta stays positive. */
  private static final double INACTIVE_SHARE = 0.01;

  /** Eta follows a multiplier down to this share of its natural size, since it may vanish. */
  private static final double LEAST_ETA_SHARE = 1e-3;

  /** Eta follows a multiplier up to this share, since more smoothing would hide the violation. */
  private static final int MOST_ETA_SHARE = 10;

  /** Smoothing error below this share of the multiplier's error is not what delays a constraint. */
  private static final double LEAST_CENTRE_LAG = 0.1;

  /** A block that makes this share of the move is the one that limits convergence. */
  private static final double LEADING_SHARE = 0.3;

  /** The factor on such a block's gain, which doubles the length of its step in the metric. */
  private static final int LEADING_FACTOR = 4;

  /** A block that makes less of the move only adds to the condition number. */
  private static final double IDLE_SHARE = 0.01;

  /** The factor on such a block's gain. It is milder, since the block may lead again. */
  private static final double IDLE_FACTOR = 0.5;

  /** Rounding error in u grows as 1 / kappa, and below this leaves too few digits. */
  private static final double LEAST_KAPPA = 1e-11;

  /** Beyond this the duals barely move. */
  private static final double MOST_KAPPA = 1e6;

  /** An error below this share of the tolerance is a tenth of the violation allowed. */
  private static final double NEGLIGIBLE_LAG = 1e-3;

  private final Block[] multipliers;
  private final Block[] centres;
  private Block point = new Block();
  private double kappa;

  /** One block's own factor on its step, and its error after the last epoch. */
  private static final class Block {
    double gain = 1;
    double lag = Double.POSITIVE_INFINITY;

    void scale(double factor) {
      gain = Math.max(LEAST_GAIN, Math.min(MOST_GAIN, factor * gain));
    }

    void decay() {
      gain = Math.pow(gain, GAIN_DECAY);
    }

    /** Notes a lag, and returns whether it is above the given share of the one before. */
    boolean lags(double now, double share) {
      boolean lags = now > share * lag;
      lag = now;
      return lags;
    }
  }

  public PenaltyParameters(int functions, double kappa) {
    this.kappa = kappa;
    multipliers = new Block[functions];
    centres = new Block[functions];
    relax(0);
  }

  public double kappa() {
    return kappa;
  }

  /** Returns the weight of the proximal term, in the metric. */
  double tau() {
    return TAU_OVER_KAPPA * Math.max(LEAST_KAPPA, kappa / point.gain);
  }

  void scaleKappa(double factor) {
    kappa = Math.max(LEAST_KAPPA, Math.min(MOST_KAPPA, kappa * factor));
  }

  /** Backs off from parameters that were too hard, or that magnify rounding error. */
  void soften(double factor) {
    kappa = Math.min(1, factor * kappa);
    for (int k = 0; k < centres.length; k++) {
      centres[k].decay();
      multipliers[k].decay();
    }
    point.decay();
  }

  /** Starts afresh on a changed problem, with a kappa from the one given up to one. */
  public void relax(double least) {
    kappa = Math.min(1, Math.max(kappa, least));
    Arrays.setAll(multipliers, k -> new Block());
    Arrays.setAll(centres, k -> new Block());
    point = new Block();
  }

  /** Gives the Lagrangian its rho and eta. */
  public void apply(Lagrangian lagrangian) {
    Scales scales = lagrangian.scales;
    double[] multiples = new double[centres.length];
    for (int k = 0; k < multiples.length; k++) {
      multiples[k] = kappa / centres[k].gain;
      if (lagrangian.hasLimit(k)) {
        double natural = scales.objective() / scales.functions()[k];
        double share = lagrangian.lambda(k) > 0 ? lagrangian.lambda(k) / natural : INACTIVE_SHARE;
        double rho = multipliers[k].gain * natural / scales.functions()[k] / Math.sqrt(kappa);
        lagrangian.penalise(k, rho);
        // A term curves by its multiplier over its eta, so eta follows the multiplier.
        multiples[k] *= natural * Math.max(LEAST_ETA_SHARE, Math.min(MOST_ETA_SHARE, share));
      }
    }
    for (Term term : lagrangian.terms) {
      term.smooth(Smoothing.CENTRED, multiples[term.function]);
    }
  }

  /**
   * Tightens each constraint whose lag matters at the tolerance, and is above the given share of
   * the last one. It may lag in its smoothing, which a larger rho would only make worse.
   */
  void tightenLagging(
      Lagrangian lagrangian, PrimalValues primal, double share, double factor, double tolerance) {
    double enough = NEGLIGIBLE_LAG * tolerance;
    for (int k = 1; k < centres.length; k++) {
      double ofCentres = primal.violations()[k];
      double ofMultiplier = 0;
      if (lagrangian.isPenalised(k)) {
        double limit = Math.abs(lagrangian.limit(k));
        double size = limit > 0 ? limit : lagrangian.scales.functions()[k];
        boolean matters = lagrangian.mu(k) > 0 || ofCentres > 0;
        ofCentres = matters ? (primal.values()[k] - lagrangian.level(k)) / size : 0;
        ofMultiplier = Math.abs(lagrangian.mu(k) - lagrangian.lambda(k)) / lagrangian.rho(k) / size;
      }
      if (centres[k].lags(ofCentres, share)
          && ofCentres > Math.max(enough, LEAST_CENTRE_LAG * ofMultiplier)) {
        centres[k].scale(factor);
      }
      if (multipliers[k].lags(ofMultiplier, share) && ofMultiplier > Math.max(enough, ofCentres)) {
        multipliers[k].scale(factor);
      }
    }
  }

  /**
   * Raises the gain of the blocks that made most of an epoch's move, and lowers that of idle ones.
   */
  void balance(Lagrangian lagrangian, double pointMove) {
    double total = pointMove + lagrangian.dualMove();
    point.scale(factorFor(pointMove / total));
    for (int k = 0; k < centres.length; k++) {
      centres[k].scale(factorFor(lagrangian.centreMove(k) / total));
      multipliers[k].scale(factorFor(lagrangian.multiplierMove(k) / total));
    }
  }

  private static double factorFor(double share) {
    if (share > LEADING_SHARE) {
      return LEADING_FACTOR;
    }
    return share > 0 && share < IDLE_SHARE ? IDLE_FACTOR : 1;
  }
}
