package io.smal.model;

import io.smal.data.DataSet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** What the data say before any coefficient is fitted: where a path begins. */
final class NullModel {
  private NullModel() {}

  /**
   * Returns the steepest slope of the mean loss in any coefficient, over that coefficient's weight,
   * at the best constant score. For a smooth loss this is where the lasso begins.
   */
  static double steepestSlope(Training training, double[] measureWeights) {
    double[] weights = training.data().weights();
    boolean intercept = training.formulation().hasIntercept();
    double score = intercept ? bestConstant(training, weights) : 0;
    // At a kink of the loss, the slopes need this shift to sum to zero.
    double shift = intercept ? meanSlope(training, weights, score) : 0;
    double total = Arrays.stream(weights).sum();
    double[] slopes = new double[weights.length];
    Arrays.setAll(
        slopes,
        i -> weights[i] / total * (training.loss().slope(training.targets()[i], score) - shift));
    double[] gradient = Vectors.combineRows(training.data().features(), slopes);
    double[] scales = training.formulation().scales();
    return IntStream.range(0, gradient.length)
        .filter(j -> measureWeights[j] > 0)
        .mapToDouble(j -> Math.abs(gradient[j]) * scales[j] / measureWeights[j])
        .max()
        .orElse(0);
  }

  /** Returns the variables of the best constant score, which is where most paths begin. */
  static double[] point(Training training) {
    int width = training.data().columns();
    if (!training.formulation().hasIntercept()) {
      return new double[width];
    }
    double[] point = new double[width + 1];
    point[width] = bestConstant(training, training.data().weights());
    return point;
  }

  private static double bestConstant(Training training, double[] weights) {
    // The log odds of any two weights that a double can tell apart lie within 40 of zero.
    double reach = training.loss().needsClasses() ? 40 : 0;
    double low = Arrays.stream(training.targets()).min().orElseThrow() - reach;
    double high = Arrays.stream(training.targets()).max().orElseThrow() + reach;
    // One huge response widens the bracket, so the accuracy is measured by the usual ones.
    double accuracy = 1e-15 * Math.max(reach, Magnitudes.usualSize(training.targets(), weights));
    while (high - low > accuracy) {
      double middle = low / 2 + high / 2;
      if (middle <= low || middle >= high) {
        break;
      }
      if (meanSlope(training, weights, middle) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double meanSlope(Training training, double[] weights, double score) {
    return Vectors.mean(weights, i -> training.loss().slope(training.targets()[i], score));
  }

  /**
   * Returns whether the distinct rows are at least as many as the columns. Counting distinct rows
   * treats a weight of 3 and three copies alike. Rows are told apart by their product with a fixed
   * random vector.
   */
  static boolean isTall(DataSet data) {
    if (data.rows() < data.columns()) {
      return false;
    }
    double[] weights = data.weights();
    double[] probe = new Random(0).doubles(data.columns()).toArray();
    Set<Double> seen = new HashSet<>();
    for (int i = 0; i < weights.length && seen.size() < probe.length; i++) {
      if (weights[i] > 0) {
        seen.add(data.features().dotRow(i, probe));
      }
    }
    return seen.size() == probe.length;
  }
}
