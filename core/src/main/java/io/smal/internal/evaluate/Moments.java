package io.smal.internal.evaluate;

import io.smal.internal.backend.Products;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.io.Serializable;

/**
 * The weighted means and variances of a map's scaled columns, and of its offsets before the signs.
 *
 * @param weight the sum of the row weights
 */
public record Moments(
    double weight, double[] means, double[] variances, double offsetMean, double offsetVariance)
    implements Serializable {

  static Moments of(AffineMap map, double[] weights, Products products) {
    Matrix matrix = map.matrix();
    int columns = matrix.columns();
    // Measuring from the first row keeps the digits of a large mean, and a constant exact.
    double[] origin = new double[columns];
    if (matrix instanceof DenseMatrix && matrix.rows() > 0) {
      matrix.addRow(0, 1, origin);
    }
    double offsetOrigin = weights.length == 0 ? 0 : map.signs()[0] * map.offsets()[0];
    double weight = Double.MIN_NORMAL;
    double offsetSum = 0;
    double offsetSquares = 0;
    for (int i = 0; i < weights.length; i++) {
      double offset = map.signs()[i] * map.offsets()[i] - offsetOrigin;
      weight += weights[i];
      offsetSum += weights[i] * offset;
      offsetSquares += weights[i] * offset * offset;
    }
    double[] means = new double[columns];
    double[] variances = new double[columns];
    products.moments(weights, origin, means, variances);
    for (int j = 0; j < columns; j++) {
      double scale = map.scales()[j];
      variances[j] = scale * scale * variance(means[j], variances[j], weight);
      means[j] = scale * (origin[j] + means[j] / weight);
    }
    double offsetMean = offsetOrigin + offsetSum / weight;
    return new Moments(
        weight, means, variances, offsetMean, variance(offsetSum, offsetSquares, weight));
  }

  private static double variance(double sum, double squares, double weight) {
    double variance = squares / weight - (sum / weight) * (sum / weight);
    return variance > 1e-14 * squares / weight ? variance : 0;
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
