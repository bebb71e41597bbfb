package io.smal.internal.strategy.termination;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;

/**
 * How a point fares on the original problem.
 *
 * @param values the exact value of each function's terms
 * @param violations the relative violation of each function
 * @param profit what the multipliers say that the point gains by exceeding limits
 */
public record PrimalValues(double objective, double[] values, double[] violations, double profit) {
  /** Measures x from fresh products. */
  public static PrimalValues at(Lagrangian lagrangian, double[] x) {
    return of(lagrangian, x, true);
  }

  static PrimalValues of(Lagrangian lagrangian, double[] x, boolean fresh) {
    double[] values = new double[lagrangian.functions()];
    double[] violations = new double[values.length];
    for (Term term : lagrangian.terms) {
      ExplicitRows rows = term.indicatorRows();
      if (rows != null) {
        violations[term.function] = violation(term, rows, x, lagrangian.scales);
      } else {
        values[term.function] +=
            term.weight * (fresh ? term.evaluator.value(x) : term.evaluator.values().exact);
      }
    }
    double profit = 0;
    for (int k = 1; k < values.length; k++) {
      if (lagrangian.hasLimit(k)) {
        double limit = lagrangian.limit(k);
        double excess = Math.max(0, values[k] - limit);
        violations[k] = excess / (limit == 0 ? lagrangian.scales.functions()[k] : Math.abs(limit));
        profit += lagrangian.mu(k) * excess;
      }
    }
    return new PrimalValues(values[0] + lagrangian.constant, values, violations, profit);
  }

  /** Returns the largest relative violation. */
  public double violation() {
    double largest = 0;
    for (double violation : violations) {
      largest = Math.max(largest, violation);
    }
    return largest;
  }

  /**
   * A row's excess is relative to the largest product in it. Where all of those vanish, it is
   * relative to a hundredth of what the point's size would make the smallest.
   */
  private static double violation(Term term, ExplicitRows rows, double[] x, Scales scales) {
    AffineMap map = rows.map();
    double[] z = rows.image(x);
    double extent = 0;
    for (int j = 0; j < term.evaluator.variables(); j++) {
      extent = Math.max(extent, x[j] * x[j] * scales.metric()[j] / scales.objective());
    }
    double floor = 0.01 * Math.max(1e-6, Math.min(1, Math.sqrt(extent)));
    double largest = 0;
    for (int i = 0; i < z.length; i++) {
      double excess = term.atom().excess(z[i]);
      if (excess > 0) {
        Maps.Row row = Maps.row(map, i);
        double size = Math.abs(map.offsets()[i]) / Math.max(1, row.indices().length);
        double smallest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < row.indices().length; k++) {
          double entry = Math.abs(row.values()[k]);
          size = Math.max(size, entry * Math.abs(x[row.indices()[k]]));
          smallest =
              entry > 0 ? Math.min(smallest, entry * scales.size(row.indices()[k])) : smallest;
        }
        size = Double.isFinite(smallest) ? Math.max(size, floor * smallest) : size;
        largest = Math.max(largest, excess / size);
      }
    }
    return largest;
  }
}
