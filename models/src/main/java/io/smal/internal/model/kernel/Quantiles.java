package io.smal.internal.model.kernel;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/**
 * Two weighted quantiles that lie close together. A histogram finds the few values that can be
 * either, in loops whose branches can be predicted, as those of a selection cannot.
 */
final class Quantiles {
  private static final int BINS = 256;

  private Quantiles() {}

  /** Returns {@link Vectors#quantile} for a lower and a higher total. */
  static double[] of(double[] values, double[] weights, double lower, double higher) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    double scale = (BINS - 1) / (greatest - least);
    int[] bins = new int[values.length];
    int[] counts = new int[BINS];
    double[] totals = new double[BINS];
    for (int i = 0; i < values.length; i++) {
      bins[i] = Math.min(BINS - 1, (int) ((values[i] - least) * scale));
      counts[bins[i]]++;
      totals[bins[i]] += weights[i];
    }
    int end = BINS - 1;
    while (end > 0 && counts[end] == 0) {
      end--;
    }
    int first = 0;
    double below = 0;
    while (first < end && below + totals[first] < lower) {
      below += totals[first++];
    }
    int last = first;
    for (double upTo = below + totals[last]; last < end && upTo < higher; ) {
      upTo += totals[++last];
    }
    double[] near = new double[Arrays.stream(counts, first, last + 1).sum()];
    double[] theirWeights = new double[near.length];
    for (int i = 0, k = 0; k < near.length; i++) {
      if (Integer.compareUnsigned(bins[i] - first, last - first) <= 0) {
        near[k] = values[i];
        theirWeights[k++] = weights[i];
      }
    }
    return new double[] {
      Vectors.quantile(near, theirWeights, lower - below),
      Vectors.quantile(near, theirWeights, higher - below)
    };
  }
}
