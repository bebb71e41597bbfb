package io.smal.internal.strategy.paper;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The means of the epochs' points and multipliers, which a constant rho returns. */
final class Averages {
  private record RowMeans(Term term, ExplicitRows rows, double[] means) {}

  private final Lagrangian lagrangian;
  private final double[] point;
  private final double[] lambda;
  private final List<RowMeans> rowMultipliers = new ArrayList<>();
  private int count;

  Averages(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
    point = new double[lagrangian.variables()];
    lambda = new double[lagrangian.functions()];
    for (Term term : lagrangian.terms) {
      ExplicitRows rows = term.indicatorRows();
      if (rows != null) {
        rowMultipliers.add(new RowMeans(term, rows, new double[rows.duals().length]));
      }
    }
  }

  /** Takes in an epoch that ended at x, where the Lagrangian is, and returns the mean point. */
  double[] add(double[] x) {
    count++;
    blend(x, point);
    blend(IntStream.range(0, lambda.length).mapToDouble(lagrangian::mu).toArray(), lambda);
    rowMultipliers.forEach(each -> blend(each.rows.duals(), each.means));
    return point;
  }

  private void blend(double[] latest, double[] mean) {
    for (int j = 0; j < mean.length; j++) {
      mean[j] += (latest[j] - mean[j]) / count;
    }
  }

  /** Replaces the Lagrangian's multipliers with their means. */
  void setDuals() {
    lagrangian.resumeMultipliers(lambda);
    rowMultipliers.forEach(each -> each.term.evaluator.resume(each.means));
  }
}
