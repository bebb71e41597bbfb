package io.smal.internal.solver;

import io.smal.internal.atom.Interval;
import io.smal.internal.certificate.Standing;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import java.util.Arrays;

/** Watches for iterates that leave along a ray on which the objective falls without end. */
final class Runaway {
  /** How many of its sizes the objective must have fallen, and how far ahead the ray is tried. */
  private static final double FAR = 1e6;

  private final Lagrangian lagrangian;
  private double[] earlier = {};
  private double earlierObjective;

  Runaway(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
  }

  /**
   * Returns whether the last move, continued, keeps its slope and adds nothing to any violation.
   */
  boolean isFallingForEver(double[] x, Standing standing) {
    Scales scales = lagrangian.scales;
    double objective = standing.values()[0];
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
    Standing there = Standing.at(lagrangian, ahead);
    double noise = 1e-9 * scales.distance(ahead);
    for (int k = 1; k < lagrangian.functions(); k++) {
      boolean grows =
          lagrangian.hasLimit(k)
              ? there.values()[k] - lagrangian.limits[k] > noise * scales.functions()[k]
              : there.violations()[k] > 1e-9 && lengthOfExcess(k, ahead) > noise;
      if (grows) {
        return false;
      }
    }
    return objective - there.values()[0] >= 0.999 * Math.sqrt(FAR) * fall;
  }

  /** Returns how many sizes a point lies outside an indicator's set, at the worst row. */
  private double lengthOfExcess(int function, double[] x) {
    double largest = 0;
    for (Term term : lagrangian.terms) {
      if (term.function == function && term.atom() instanceof Interval cone) {
        double[] z = term.local().image(x);
        double[] profile = term.local().smoother().etaProfile;
        for (int i = 0; i < z.length; i++) {
          double size = Math.sqrt(profile[i] * lagrangian.scales.objective());
          largest = Math.max(largest, cone.excess(z[i]) / size);
        }
      }
    }
    return largest;
  }
}
