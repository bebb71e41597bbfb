package io.smal.internal.spark;

import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import java.io.Serializable;
import java.util.Arrays;

/** The size and moments of one term's rows. Kryo cannot carry a record, so this holds none. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  static final Census NONE =
      new Census(0, 0, 0, new Moments(0, new double[0], new double[0], 0, 0));

  /** How far rounding may part the partitions' means of a constant column. */
  private static final double ROUNDING = 1e-13;

  final long rows;
  final long entries;
  final double weight;

  /** The largest of the partitions' {@link io.smal.internal.atom.Atom#largestStart}. */
  final double largestStart;

  private final double[] means;
  private final double[] variances;
  private final double offsetMean;
  private final double offsetVariance;

  private Census(long rows, long entries, double largestStart, Moments moments) {
    this.rows = rows;
    this.entries = entries;
    this.largestStart = largestStart;
    weight = moments.weight();
    means = moments.means();
    variances = moments.variances();
    offsetMean = moments.offsetMean();
    offsetVariance = moments.offsetVariance();
  }

  static Census of(TermEvaluator term) {
    return new Census(term.count(), term.entries(), term.atom().largestStart(), term.moments());
  }

  Census merge(Census other) {
    if (rows == 0 || other.rows == 0) {
      return rows == 0 ? other : this;
    }
    return new Census(
        rows + other.rows,
        entries + other.entries,
        Math.max(largestStart, other.largestStart),
        moments().merge(other.moments()));
  }

  Moments moments() {
    double[] settled = new double[means.length];
    Arrays.setAll(
        settled, j -> Math.sqrt(variances[j]) <= ROUNDING * Math.abs(means[j]) ? 0 : variances[j]);
    return new Moments(weight, means, settled, offsetMean, offsetVariance);
  }

  /** Returns the moments of the columns times these scales. */
  Moments moments(double[] scales) {
    double[] scaledMeans = new double[means.length];
    double[] scaledVariances = moments().variances();
    for (int j = 0; j < means.length; j++) {
      scaledMeans[j] = scales[j] * means[j];
      scaledVariances[j] *= scales[j] * scales[j];
    }
    return new Moments(weight, scaledMeans, scaledVariances, offsetMean, offsetVariance);
  }
}
