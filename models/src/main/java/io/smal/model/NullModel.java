package io.smal.model;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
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
  static double steepestSlope(Training training, Measure measure) {
    DataSet data = training.data();
    double[] weights = data.weights();
    double[] intercepts = intercepts(training);
    double[][] scores = new double[intercepts.length][];
    Arrays.setAll(
        scores, k -> Arrays.stream(data.offsets()).map(offset -> offset + intercepts[k]).toArray());
    double[] gradient = new double[data.columns()];
    for (double[] slopes : training.loss().family().slopes(training.observations(), scores)) {
      if (training.formulation().hasIntercept()) {
        // At a kink of the loss, the slopes need this shift to sum to zero.
        double shift = Arrays.stream(slopes).sum() * training.observations().inverseWeight();
        Arrays.setAll(slopes, i -> slopes[i] - shift * weights[i]);
      }
      double[] ofOutput = Vectors.combineRows(data.features(), slopes);
      Arrays.setAll(
          gradient,
          j ->
              measure.isJoint()
                  ? Math.hypot(gradient[j], ofOutput[j])
                  : Math.max(gradient[j], Math.abs(ofOutput[j])));
    }
    double[] measureWeights = measure.weights(data.schema());
    double[] scales = training.formulation().scales();
    return IntStream.range(0, gradient.length)
        .filter(j -> measureWeights[j] > 0)
        .mapToDouble(j -> gradient[j] * scales[j] / measureWeights[j])
        .max()
        .orElse(0);
  }

  /** Returns the variables of the best constant score, which is where most paths begin. */
  static double[] point(Training training) {
    return training.formulation().point(intercepts(training));
  }

  private static double[] intercepts(Training training) {
    return training.formulation().hasIntercept()
        ? training.loss().family().bestIntercepts(training.observations())
        : new double[training.observations().scores()];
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
