package io.smal.internal.strategy.estimate;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.RowViolation;

/**
 * How a point fares on the original problem.
 *
 * @param values the exact value of each function's terms
 * @param violations the relative violation of each function
 * @param weightedExcess {@code sum mu max(0, value - limit)}: to first order, how far exceeding the
 *     limits has lowered the objective
 */
public record PrimalValues(
    double objective, double[] values, double[] violations, double weightedExcess) {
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
        violations[term.function] =
            RowViolation.of(term.atom(), rows.map(), x, rows.image(x), lagrangian.scales);
      } else {
        values[term.function] +=
            term.weight * (fresh ? term.evaluator.value(x) : term.evaluator.values().exact);
      }
    }
    double weightedExcess = 0;
    for (int k = 1; k < values.length; k++) {
      if (lagrangian.hasLimit(k)) {
        double limit = lagrangian.limit(k);
        double excess = Math.max(0, values[k] - limit);
        violations[k] = excess / lagrangian.scales.limit(k);
        weightedExcess += lagrangian.mu(k) * excess;
      }
    }
    return new PrimalValues(values[0] + lagrangian.constant, values, violations, weightedExcess);
  }

  /** Returns the largest relative violation. */
  public double violation() {
    double largest = 0;
    for (double violation : violations) {
      largest = Math.max(largest, violation);
    }
    return largest;
  }
}
