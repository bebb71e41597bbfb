package io.smal.internal.strategy.termination;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import java.util.Arrays;

/** Watches for iterates that leave along a ray on which the objective falls without end. */
final class UnboundedRay {
  /** How many of its sizes the objective must have fallen, and how far ahead the ray is tried. */
  private static final double FAR = 1e6;

  /** The angle by which a ray may miss what is allowed: the default limit on a violation. */
  private static final double NOISE = 1e-8;

  private final Lagrangian lagrangian;
  private double[] earlier = {};
  private double earlierObjective;

  UnboundedRay(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
  }

  /**
   * Returns whether the last move, continued, keeps its slope and comes no nearer to any
   * constraint, however distant that still is.
   */
  boolean isFallingForEver(double[] x, PrimalValues primal) {
    Scales scales = lagrangian.scales;
    double objective = primal.values()[0];
    if (!(objective < -FAR * scales.objective())) {
      return false;
    }
    double[] before = earlier;
    double fall = earlierObjective - objective;
    earlier = x.clone();
    earlierObjective = objective;
    if (before.length == 0 || !(fall > 0)) {
      return false;
    }
    double[] ahead = new double[x.length];
    Arrays.setAll(ahead, j -> x[j] + Math.sqrt(FAR) * (x[j] - before[j]));
    PrimalValues there = PrimalValues.at(lagrangian, ahead);
    return objective - there.values()[0] >= 0.999 * Math.sqrt(FAR) * fall
        && !nearsALimit(x, primal, ahead, there)
        && !nearsARowConstraint(x, ahead);
  }

  /** Compares the rise of each function with its change in an arbitrary direction. */
  private boolean nearsALimit(double[] x, PrimalValues here, double[] ahead, PrimalValues there) {
    double length = sizesBetween(x, ahead) / Math.sqrt(x.length);
    double[] aside = new double[x.length];
    Arrays.setAll(aside, j -> x[j] + length * lagrangian.scales.size(j) * Math.sin(j + 1.0));
    PrimalValues elsewhere = PrimalValues.at(lagrangian, aside);
    for (int k = 1; k < lagrangian.functions(); k++) {
      double start = here.values()[k];
      if (there.values()[k] - start > NOISE * Math.abs(elsewhere.values()[k] - start)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether some row of an indicator moves toward the sign that it forbids. */
  private boolean nearsARowConstraint(double[] x, double[] ahead) {
    double noise = NOISE * sizesBetween(x, ahead) * Math.sqrt(lagrangian.scales.objective());
    for (Term term : lagrangian.terms) {
      ExplicitRows rows = term.indicatorRows();
      if (rows != null) {
        double[] from = rows.image(x).clone();
        double[] to = rows.image(ahead);
        double[] profile = rows.smoother().etaProfile;
        for (int i = 0; i < to.length; i++) {
          if (term.atom().excess(to[i] - from[i]) > noise * Math.sqrt(profile[i])) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private double sizesBetween(double[] from, double[] to) {
    double squares = 0;
    for (int j = 0; j < from.length; j++) {
      squares += Math.pow((to[j] - from[j]) / lagrangian.scales.size(j), 2);
    }
    return Math.sqrt(squares);
  }
}
