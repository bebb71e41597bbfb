package io.smal.internal.model.validation;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/**
 * Harrell's C: of the pairs in which one row has an event while the other is known to go on, the
 * share in which the first has the higher score. A tie of scores counts as half, and a pair by the
 * product of its weights.
 */
public final class Concordance {
  private final double[] sorted;

  /** A Fenwick tree of the weight that outlasts the present time, by the rank of its score. */
  private final double[] tree;

  private Concordance(double[] scores) {
    sorted = Arrays.stream(scores).map(score -> score + 0.0).sorted().distinct().toArray();
    tree = new double[sorted.length + 1];
  }

  /** Goes back in time. Returns NaN if no pair can be compared. */
  public static double of(double[] times, boolean[] events, double[] weights, double[] scores) {
    Concordance later = new Concordance(scores);
    int[] order = Vectors.order(times);
    double right = 0;
    double pairs = 0;
    for (int end = order.length, first = end; end > 0; end = first) {
      while (first > 0 && times[order[first - 1]] == times[order[end - 1]]) {
        first--;
      }
      int[] tied = Arrays.copyOfRange(order, first, end);
      Arrays.stream(tied).filter(i -> !events[i]).forEach(i -> later.add(scores[i], weights[i]));
      for (int i : tied) {
        int rank = later.rank(scores[i]);
        right += events[i] ? weights[i] * (later.upTo(rank - 1) + later.upTo(rank)) / 2 : 0;
        pairs += events[i] ? weights[i] * later.upTo(later.sorted.length) : 0;
      }
      Arrays.stream(tied).filter(i -> events[i]).forEach(i -> later.add(scores[i], weights[i]));
    }
    return right / pairs;
  }

  private int rank(double score) {
    return Arrays.binarySearch(sorted, score + 0.0) + 1;
  }

  private void add(double score, double weight) {
    for (int node = rank(score); node < tree.length; node += node & -node) {
      tree[node] += weight;
    }
  }

  private double upTo(int rank) {
    double sum = 0;
    for (int node = rank; node > 0; node -= node & -node) {
      sum += tree[node];
    }
    return sum;
  }
}
