package io.smal.internal.certificate;

import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Units;
import java.util.Arrays;

/**
 * What the excess of a measure over a limit of zero is compared with. The problem's own unit is set
 * by its largest variable, and would leave a far smaller one free of the budget.
 */
final class ZeroBudget {
  private ZeroBudget() {}

  /** Returns the sum of the terms' sizes at x, or infinity if the function is no such measure. */
  static double unit(Statement statement, int function, double[] x, Units units) {
    double unit = 0;
    for (Statement.Part part : statement.parts(function)) {
      if (!(part.term() instanceof LocalTerm term
          && term.atom().nonnegative()
          && Maps.isSmall(term.map()))) {
        return Double.POSITIVE_INFINITY;
      }
      unit += part.weight() * term.atom().value(magnitudes(term, x, units), term.weights());
    }
    return unit > 0 ? unit : Double.POSITIVE_INFINITY;
  }

  /** Returns {@code |A| |x| + |b|}, plus the least that one size of a variable moves a row. */
  private static double[] magnitudes(LocalTerm term, double[] x, Units units) {
    double[] magnitudes = Arrays.stream(term.map().offsets()).map(Math::abs).toArray();
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < magnitudes.length; i++) {
      Maps.Row row = Maps.row(term.map(), i);
      for (int k = 0; k < row.indices().length; k++) {
        double entry = Math.abs(row.values()[k]);
        magnitudes[i] += entry * Math.abs(x[row.indices()[k]]);
        least = entry > 0 ? Math.min(least, entry * units.variable(row.indices()[k])) : least;
      }
    }
    double floor = Double.isFinite(least) ? least : 0;
    return Arrays.stream(magnitudes).map(magnitude -> magnitude + floor).toArray();
  }
}
