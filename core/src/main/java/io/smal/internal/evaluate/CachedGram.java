package io.smal.internal.evaluate;

import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import java.util.Arrays;

/**
 * The weighted Gram matrix of some centred columns, kept for as long as the weights stay the same,
 * which for least squares is for ever.
 */
final class CachedGram {
  /** Reading a column to pick from it costs about as much as this many entries of the product. */
  private static final double GATHER_COST = 20.0;

  /** The whole triangle then takes 16 MB. */
  private static final int MOST_COLUMNS_KEPT_WHOLE = 2000;

  private final LinearPart linear;
  private double[] weights = {};
  private int[] columns = {};
  private double[][] lower = {};
  private double[] sums = {};
  private double weight;
  private double activeShare;

  /** The work spent under the current weights, in entries of a Gram matrix. */
  private double spent;

  CachedGram(LinearPart linear) {
    this.linear = linear;
  }

  /** Makes sure of the given increasing columns, and returns where each is kept. */
  int[] cover(double[] wantedWeights, int[] wanted) {
    boolean stale = !Arrays.equals(weights, wantedWeights);
    if (stale) {
      reweigh(wantedWeights);
    }
    int[] at = new int[wanted.length];
    for (int a = 0; a < wanted.length && !stale; a++) {
      at[a] = Arrays.binarySearch(columns, wanted[a]);
      stale = at[a] < 0;
    }
    if (!stale) {
      return at;
    }
    // Once the parts have cost as much as the whole, computing the whole at most doubles the work.
    int width = linear.map().matrix().columns();
    boolean whole = width <= MOST_COLUMNS_KEPT_WHOLE && spent >= (double) width * width;
    compute(whole ? Maps.range(width) : wanted);
    return whole ? wanted : Maps.range(wanted.length);
  }

  private void reweigh(double[] wanted) {
    weights = weights.length == wanted.length ? weights : new double[wanted.length];
    System.arraycopy(wanted, 0, weights, 0, wanted.length);
    weight = activeShare = spent = 0;
    for (double value : weights) {
      weight += value;
      activeShare += value > 0 ? 1.0 / weights.length : 0;
    }
  }

  private void compute(int[] chosen) {
    if (chosen.length != columns.length) {
      lower = Triangles.create(chosen.length);
      sums = new double[chosen.length];
    }
    columns = chosen;
    if (columns.length > 0) {
      int width = linear.map().matrix().columns();
      spent += (double) columns.length * columns.length + GATHER_COST * width;
      linear.countShare(activeShare * columns.length / width);
      double[] shift = Maps.pick(linear.map().shift(), columns);
      linear.products().gram(weights, columns, shift, lower, sums);
    }
  }

  double[] row(int at) {
    return lower[at];
  }

  /** Returns the weighted sum of a centred column. */
  double sum(int at) {
    return sums[at];
  }

  /** Returns the sum of the weights. */
  double weight() {
    return weight;
  }
}
