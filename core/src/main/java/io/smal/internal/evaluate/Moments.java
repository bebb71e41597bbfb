package io.smal.internal.evaluate;

import io.smal.internal.backend.ColumnMoments;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Outliers;
import java.io.Serializable;

/**
 * The weighted means and variances of a map's scaled columns, and of its offsets before the signs,
 * with outliers clipped.
 *
 * @param weight the sum of the row weights
 */
public record Moments(
    double weight, double[] means, double[] variances, double offsetMean, double offsetVariance)
    implements Serializable {

  /** A variance below this share of the mean square is rounding error. */
  private static final double ROUNDING = 1e-14;

  static Moments of(LocalTerm term, ColumnMoments columns) {
    double weight = columns.weight();
    double[] scales = term.map().scales();
    double[] means = new double[scales.length];
    double[] variances = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      variances[j] =
          scales[j] * scales[j] * variance(columns.sums()[j], columns.squares()[j], weight);
      means[j] = scales[j] * (columns.origin()[j] + columns.sums()[j] / weight);
    }
    double[] offsets = Outliers.clippedResponses(term);
    double origin = offsets.length == 0 ? 0 : offsets[0];
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < offsets.length; i++) {
      sum += term.weights()[i] * (offsets[i] - origin);
      squares += term.weights()[i] * (offsets[i] - origin) * (offsets[i] - origin);
    }
    return new Moments(
        weight, means, variances, origin + sum / weight, variance(sum, squares, weight));
  }

  private static double variance(double sum, double squares, double weight) {
    double variance = squares / weight - (sum / weight) * (sum / weight);
    return variance > ROUNDING * squares / weight ? variance : 0;
  }

  /** Returns whether every offset is zero. */
  public boolean isHomogeneous() {
    return offsetMean == 0 && offsetVariance == 0;
  }

  /** Returns the moments of these rows and the other's together. */
  public Moments merge(Moments other) {
    double share = other.weight / (weight + other.weight);
    double[] mergedMeans = new double[means.length];
    double[] mergedVariances = new double[means.length];
    for (int j = 0; j < means.length; j++) {
      double gap = other.means[j] - means[j];
      mergedMeans[j] = means[j] + share * gap;
      mergedVariances[j] = pooled(variances[j], other.variances[j], gap, share);
    }
    double gap = other.offsetMean - offsetMean;
    return new Moments(
        weight + other.weight,
        mergedMeans,
        mergedVariances,
        offsetMean + share * gap,
        pooled(offsetVariance, other.offsetVariance, gap, share));
  }

  private static double pooled(double first, double second, double gap, double share) {
    return (1 - share) * first + share * second + share * (1 - share) * gap * gap;
  }
}
