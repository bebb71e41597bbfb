package io.smal.model;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/** The errors of a binary classifier at every threshold. Rows count by their weights. */
public final class RocCurve {
  /**
   * The weight of the rows of each outcome, when scores strictly above a threshold are positive.
   *
   * @param threshold the greatest score that is called negative
   * @param truePositives positive rows that are called so
   * @param falsePositives negative rows that are called positive
   * @param falseNegatives positive rows that are called negative
   * @param trueNegatives negative rows that are called so
   */
  public record Confusion(
      double threshold,
      double truePositives,
      double falsePositives,
      double falseNegatives,
      double trueNegatives) {
    /** Returns the share of negative rows that are called positive. */
    public double falsePositiveRate() {
      return falsePositives / (falsePositives + trueNegatives);
    }

    /** Returns the share of positive rows that are called negative. */
    public double falseNegativeRate() {
      return falseNegatives / (falseNegatives + truePositives);
    }
  }

  /** Lets a rate such as 5 / 100 count as at most 0.05, whatever the rounding of its sums. */
  private static final double ROUNDING = 1 + 1e-12;

  private final double[] sorted;

  // Entry k is the weight of the rows whose score is at least sorted[k]. The last is 0.
  private final double[] positives;
  private final double[] negatives;

  private RocCurve(double[] scores, double[] targets, double[] weights) {
    double[] all = Arrays.stream(scores).map(score -> score + 0.0).sorted().toArray();
    sorted = Vectors.pick(all, Vectors.where(all.length, k -> k == 0 || all[k] != all[k - 1]));
    positives = new double[sorted.length + 1];
    negatives = new double[sorted.length + 1];
    for (int i = 0; i < scores.length; i++) {
      int place = Arrays.binarySearch(sorted, scores[i] + 0.0);
      (targets[i] > 0 ? positives : negatives)[place] += weights[i];
    }
    for (int k = sorted.length - 1; k >= 0; k--) {
      positives[k] += positives[k + 1];
      negatives[k] += negatives[k + 1];
    }
  }

  /** Returns the curve of a score for each row of labelled data. */
  public static RocCurve of(double[] scores, Classes classes, DataSet data) {
    Require.count(scores.length, "scores", data.rows(), "rows");
    return new RocCurve(scores, classes.targets(data), data.weights());
  }

  /** Returns the number of points: one more than there are distinct scores. */
  public int size() {
    return positives.length;
  }

  /** Returns a point. At the first every row is called positive, and at the last none is. */
  public Confusion point(int index) {
    return new Confusion(
        index == 0 ? Math.nextDown(sorted[0]) : sorted[index - 1],
        positives[index],
        negatives[index],
        positives[0] - positives[index],
        negatives[0] - negatives[index]);
  }

  /** Returns the point that a threshold gives. */
  public Confusion at(double threshold) {
    int found = Arrays.binarySearch(sorted, threshold + 0.0);
    return point(found >= 0 ? found + 1 : -found - 1);
  }

  /** Returns the point of the lowest threshold whose false positive rate is at most this. */
  public Confusion withFalsePositiveRate(double most) {
    Require.nonnegative("a false positive rate", most);
    int index = 0;
    while (negatives[index] > ROUNDING * most * negatives[0]) {
      index++;
    }
    return point(index);
  }
}
