package io.smal.internal.problem;

import io.smal.internal.linalg.AffineMap;
import java.util.Arrays;

/**
 * Where the rows of a robust loss stop being typical. Far out on a linear piece, a row adds a
 * constant to the objective and tells nothing of how good a point is.
 */
public final class Outliers {
  /** How many times the median row's size a row counts for at most. */
  private static final double MOST_MULTIPLE = 1000;

  /** A median needs no more rows. */
  private static final int MOST_SAMPLED = 255;

  private Outliers() {}

  /** Returns a term's offsets before the signs, with the outliers clipped at the threshold. */
  public static double[] clippedResponses(LocalTerm term) {
    double[] responses = responses(term.map(), 0);
    double threshold = term.outlierThreshold();
    double centre = Double.isFinite(threshold) ? centre(term.map()) : 0;
    for (int i = 0; i < responses.length; i++) {
      if (Math.abs(responses[i] - centre) > threshold) {
        responses[i] = centre + Math.copySign(threshold, responses[i] - centre);
      }
    }
    return responses;
  }

  /** Returns a term's value at the median response, with the outliers clipped at the threshold. */
  public static double typicalValue(LocalTerm term) {
    double[] z = clippedResponses(term);
    double centre = centre(term.map());
    Arrays.setAll(z, i -> term.map().signs()[i] * (z[i] - centre));
    return term.atom().value(z, term.weights());
  }

  /** Returns the median response if there is an intercept to take it up, and otherwise zero. */
  private static double centre(AffineMap map) {
    return map.intercept() < 0 ? 0 : median(responses(map, 0), false);
  }

  /** Returns the size beyond which a row is an outlier, which is infinite if none can be. */
  static double threshold(AffineMap map) {
    double threshold = threshold(responses(map, centre(map)));
    return threshold > 0 ? threshold : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns how much of a term's value at the rows z is due to their lying beyond the threshold.
   */
  public static double excess(LocalTerm term, double[] z) {
    double threshold = term.outlierThreshold();
    boolean any = false;
    for (int i = 0; i < z.length && !any; i++) {
      any = Math.abs(z[i]) > threshold;
    }
    if (!any) {
      return 0;
    }
    // Constraints may hold every row far from its response.
    threshold = Math.max(threshold, threshold(z));
    double[] clipped = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      clipped[i] = Math.max(-threshold, Math.min(threshold, z[i]));
    }
    return term.atom().value(z, term.weights()) - term.atom().value(clipped, term.weights());
  }

  /** Returns the threshold that the rows which are not zero set, or zero if there are none. */
  private static double threshold(double[] rows) {
    return MOST_MULTIPLE * median(rows, true);
  }

  private static double[] responses(AffineMap map, double centre) {
    double[] responses = new double[map.rows()];
    for (int i = 0; i < responses.length; i++) {
      responses[i] = map.signs()[i] * map.offsets()[i] - centre;
    }
    return responses;
  }

  /** Returns the lower median of evenly spaced values, or of the sizes of those not zero. */
  private static double median(double[] values, boolean ofSizes) {
    double[] kept = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (!ofSizes || value != 0) {
        kept[count++] = ofSizes ? Math.abs(value) : value;
      }
    }
    double[] sample = new double[Math.min(count, MOST_SAMPLED)];
    for (int k = 0; k < sample.length; k++) {
      sample[k] = kept[(int) ((long) k * count / sample.length)];
    }
    Arrays.sort(sample);
    return count == 0 ? 0 : sample[(sample.length - 1) / 2];
  }
}
