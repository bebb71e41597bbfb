package io.smal.model;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.loss.Family;
import io.smal.internal.model.loss.MultinomialFamily;
import io.smal.internal.model.loss.Observations;
import io.smal.internal.model.validation.Concordance;
import java.util.Arrays;

/** The metrics other than the loss, which follow from what a family predicts. */
final class Metrics {
  private Metrics() {}

  static boolean suits(Metric metric, Family family, boolean twoClasses) {
    if (metric == Metric.DEVIANCE) {
      return family.hasDeviance(twoClasses);
    }
    return switch (family.predicted(twoClasses)) {
      case NUMBER -> Comparison.knows(metric, false);
      case ONE_OF_TWO_CLASSES -> Comparison.knows(metric, true);
      case ONE_OF_MANY_CLASSES -> metric == Metric.ACCURACY;
      case HAZARD -> metric == Metric.CONCORDANCE;
    };
  }

  /** Returns a metric that suits, or NaN where these rows leave it undefined. */
  static double of(
      Metric metric, Family family, Observations rows, double[][] scores, double threshold) {
    if (metric == Metric.DEVIANCE) {
      return family.deviance(scores, rows);
    }
    DataSet data = rows.data();
    return switch (family.predicted(rows.classes().isPresent())) {
      case NUMBER ->
          Comparison.of(
              metric, rows, family.hasLink() ? predictions(family, scores) : scores, threshold);
      case ONE_OF_TWO_CLASSES -> Comparison.of(metric, rows, scores, threshold);
      case ONE_OF_MANY_CLASSES -> accuracy(rows, scores);
      case HAZARD ->
          Concordance.of(data.response().numbers(), data.events(), data.weights(), scores[0]);
    };
  }

  private static double[][] predictions(Family family, double[][] scores) {
    double[][] values = new double[scores.length][];
    Arrays.setAll(values, k -> Arrays.stream(scores[k]).map(family::prediction).toArray());
    return values;
  }

  private static double accuracy(Observations rows, double[][] scores) {
    int[] labels = rows.labels();
    return Vectors.mean(
        rows.data().weights(), i -> MultinomialFamily.likeliest(scores, i) == labels[i] ? 1 : 0);
  }
}
