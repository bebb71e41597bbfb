package io.smal.internal.backend;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Triangles;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/**
 * All that least squares needs of its rows: the weighted inner products of a map's columns and of
 * its response, which comes last. With an intercept, each is taken less its mean. Nothing may write
 * to the arrays.
 *
 * <p>Product (j, k) errs by at most {@code rounding() length(j) length(k)}. Where k is the
 * response, {@link #rawLength} takes the place of {@code length(j)}.
 */
public final class CentredGram {
  /** Covers the rounding of sums of up to a thousand million rows. */
  private static final double ROUNDING = 1 + 1e-6;

  /** Sums over rows of columns less their shifts. */
  private record Sums(double[][] lower, double[] sums, double weight) {
    static Sums of(AffineMap map, double[] weights, double[] shift, Engine engine) {
      int width = map.matrix().columns();
      double[][] lower = Triangles.create(width + 1);
      double[] sums = new double[width + 1];
      double[] weighted = new double[weights.length];
      double weight = 0;
      int read = 0;
      for (int i = 0; i < weights.length; i++) {
        double response = response(map, i) - shift[width];
        weighted[i] = weights[i] == 0 ? 0 : weights[i] * response;
        weight += weights[i];
        read += weights[i] == 0 ? 0 : 1;
        sums[width] += weighted[i];
        lower[width][width] += weighted[i] * response;
      }
      Products products = engine.shared(map.matrix());
      products.gram(weights, Maps.range(width), shift, Arrays.copyOf(lower, width), sums);
      products.multiplyTransposed(weighted, lower[width]);
      engine.count(2.0 * map.matrix().entries() * read / weights.length);
      for (int j = 0; j < width; j++) {
        lower[width][j] -= shift[j] * sums[width];
      }
      return new Sums(lower, sums, weight);
    }

    /** Overwrites these sums, of some rows, with those of the other rows of a whole. */
    Sums complementIn(Sums whole) {
      for (int j = 0; j < sums.length; j++) {
        sums[j] = whole.sums[j] - sums[j];
        for (int k = 0; k <= j; k++) {
          lower[j][k] = whole.lower[j][k] - lower[j][k];
        }
      }
      return new Sums(lower, sums, whole.weight - weight);
    }
  }

  private final AffineMap map;
  private final double[] weights;
  private final double[] shift;
  private final Sums whole;
  private final double weight;
  private final double[][] products;
  private final double[] means;
  private final double[] lengths;
  private final double[] rawLengths;
  private final double rounding;

  /** Takes the sums of its own rows, and the weights and sums of the rows that were read. */
  private CentredGram(AffineMap map, Sums own, double[] shift, double[] weights, Sums whole) {
    this.map = map;
    this.weights = weights;
    this.shift = shift;
    this.whole = whole;
    weight = own.weight;
    int order = shift.length;
    products = new double[order][order];
    means = new double[order];
    lengths = new double[order];
    rawLengths = new double[order];
    double offCentre = 0;
    for (int j = 0; j < order; j++) {
      double offset = map.intercept() < 0 ? 0 : own.sums[j] / weight;
      means[j] = shift[j] + offset;
      for (int k = 0; k <= j; k++) {
        products[j][k] = products[k][j] = own.lower[j][k] - offset * own.sums[k];
      }
      double length = ROUNDING * Math.sqrt(Math.abs(whole.lower[j][j]));
      rawLengths[j] = length + 3 * Math.abs(shift[j]) * Math.sqrt(whole.weight);
      // A sparse matrix's products are taken before the shift.
      lengths[j] = map.matrix() instanceof SparseMatrix && j + 1 < order ? rawLengths[j] : length;
      double share = offset == 0 ? 0 : Math.abs(offset) * Math.sqrt(whole.weight) / lengths[j];
      offCentre = Math.max(offCentre, share);
    }
    // A difference has the errors of both sums, and centring adds those of two sums and a weight.
    double sums = (own.lower == whole.lower ? 1 : 2) * (map.rows() + 16) * Rounding.UNIT;
    rounding = ROUNDING * sums * (1 + offCentre) * (1 + offCentre);
  }

  /** Reads all the rows. */
  public static CentredGram of(AffineMap map, double[] weights, Engine engine) {
    int width = map.matrix().columns();
    double[] shift = new double[width + 1];
    if (map.intercept() >= 0) {
      ColumnMoments moments = engine.moments(map.matrix(), weights);
      for (int j = 0; j < width; j++) {
        shift[j] = moments.origin()[j] + moments.sums()[j] / moments.weight();
      }
      for (int i = 0; i < weights.length; i++) {
        shift[width] += weights[i] / moments.weight() * response(map, i);
      }
    }
    Sums sums = Sums.of(map, weights, shift, engine);
    return new CentredGram(map, sums, shift, weights, sums);
  }

  /** Returns the products for another map. Those of a fold come from the rows that it lacks. */
  public CentredGram forRows(AffineMap other, double[] otherWeights, Engine engine) {
    boolean fold =
        other.matrix() == map.matrix()
            && other.intercept() == map.intercept()
            && Arrays.equals(other.signs(), map.signs())
            && Arrays.equals(other.offsets(), map.offsets());
    double[] lacking = new double[weights.length];
    double lost = 0;
    for (int i = 0; fold && i < weights.length; i++) {
      fold = otherWeights[i] == 0 || otherWeights[i] == weights[i];
      lacking[i] = weights[i] - otherWeights[i];
      lost += lacking[i];
    }
    if (!fold || lost > whole.weight / 2) {
      return of(other, otherWeights, engine);
    }
    Sums own = Sums.of(map, lacking, shift, engine).complementIn(whole);
    return new CentredGram(other, own, shift, weights, whole);
  }

  /** Returns the score at which a row of the map is zero. */
  public static double response(AffineMap map, int row) {
    return -map.signs()[row] * map.offsets()[row];
  }

  /** Returns the symmetric matrix of the products, without the map's scales. */
  public double[][] products() {
    return products;
  }

  /** Returns what was taken off each column. */
  public double[] means() {
    return means;
  }

  /** Returns the sum of the rows' weights. */
  public double weight() {
    return weight;
  }

  public double rounding() {
    return rounding;
  }

  public double length(int column) {
    return lengths[column];
  }

  public double rawLength(int column) {
    return rawLengths[column];
  }
}
