package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import java.util.LinkedHashMap;
import java.util.Map;

/** The means of the epochs' points and multipliers, which a constant rho returns. */
final class Averages {
  private final Lagrangian lagrangian;
  private final double[] point;
  private final double[] lambda;
  private final Map<Term, double[]> rowMultipliers = new LinkedHashMap<>();
  private int count;

  Averages(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
    point = new double[lagrangian.variables()];
    lambda = new double[lagrangian.functions()];
    for (Term term : lagrangian.terms) {
      if (term.atom().indicator()) {
        rowMultipliers.put(term, new double[term.local().duals().length]);
      }
    }
  }

  /** Takes in an epoch that ended at x, where the Lagrangian is, and returns the mean point. */
  double[] add(double[] x) {
    count++;
    blend(x, point);
    blend(lagrangian.mu, lambda);
    rowMultipliers.forEach((term, mean) -> blend(term.local().duals(), mean));
    return point;
  }

  private void blend(double[] latest, double[] mean) {
    for (int j = 0; j < mean.length; j++) {
      mean[j] += (latest[j] - mean[j]) / count;
    }
  }

  /** Replaces the Lagrangian's multipliers with their means. */
  void setDuals() {
    for (int k = 1; k < lambda.length; k++) {
      lagrangian.lambda[k] = lagrangian.hasLimit(k) ? lambda[k] : 0;
    }
    rowMultipliers.forEach((term, mean) -> term.rows.resume(mean));
  }
}
