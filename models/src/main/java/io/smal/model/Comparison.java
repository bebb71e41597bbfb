package io.smal.model;

import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.loss.Observations;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Predictions or a binary classifier's scores beside their targets: the formulas of the metrics.
 */
record Comparison(double[] scores, double[] targets, double[] weights) {
  private static final Set<Metric> OF_NUMBERS =
      EnumSet.of(Metric.MSE, Metric.RMSE, Metric.MAE, Metric.R2);
  private static final Set<Metric> OF_TWO_CLASSES = EnumSet.range(Metric.ACCURACY, Metric.AUC);

  static boolean knows(Metric metric, boolean twoClasses) {
    return (twoClasses ? OF_TWO_CLASSES : OF_NUMBERS).contains(metric);
  }

  /** Returns a known metric, averaged over the responses. The RMSE is averaged before its root. */
  static double of(Metric metric, Observations rows, double[][] scores, double threshold) {
    double[][] targets = rows.targets();
    double[] weights = rows.data().weights();
    double sum = 0;
    for (int k = 0; k < scores.length; k++) {
      sum += new Comparison(scores[k], targets[k], weights).value(metric, threshold);
    }
    return metric == Metric.RMSE ? Math.sqrt(sum / scores.length) : sum / scores.length;
  }

  private double value(Metric metric, double threshold) {
    IntPredicate called = i -> scores[i] > threshold;
    IntPredicate positive = i -> targets[i] > 0;
    return switch (metric) {
      case MSE, RMSE -> meanSquare(i -> scores[i]);
      case MAE -> Vectors.mean(weights, i -> Math.abs(targets[i] - scores[i]));
      case R2 -> explained();
      case ACCURACY -> share(i -> called.test(i) == positive.test(i), i -> true);
      case FALSE_POSITIVE_RATE -> share(called, positive.negate());
      case FALSE_NEGATIVE_RATE -> share(called.negate(), positive);
      case PRECISION -> share(positive, called);
      case RECALL -> share(called, positive);
      case AUC -> areaUnderCurve();
      default -> Double.NaN;
    };
  }

  private double meanSquare(IntToDoubleFunction prediction) {
    return Vectors.mean(weights, i -> Math.pow(targets[i] - prediction.applyAsDouble(i), 2));
  }

  private double explained() {
    // Measuring from one target keeps a constant response's variance exactly zero.
    double origin = targets[Vectors.where(weights.length, i -> weights[i] > 0)[0]];
    double mean = origin + Vectors.mean(weights, i -> targets[i] - origin);
    double variance = meanSquare(i -> mean);
    return variance > 0 ? 1 - meanSquare(i -> scores[i]) / variance : Double.NaN;
  }

  private double share(IntPredicate counted, IntPredicate among) {
    return weight(among.and(counted)) / weight(among);
  }

  private double weight(IntPredicate rows) {
    return IntStream.range(0, weights.length).filter(rows).mapToDouble(i -> weights[i]).sum();
  }

  private double areaUnderCurve() {
    double area = 0;
    double negativesBelow = 0;
    double tiedNegatives = 0;
    double tiedPositives = 0;
    int[] order = Vectors.order(scores);
    for (int k = 0; k < order.length; k++) {
      int i = order[k];
      tiedPositives += targets[i] > 0 ? weights[i] : 0;
      tiedNegatives += targets[i] > 0 ? 0 : weights[i];
      if (k + 1 == order.length || scores[order[k + 1]] != scores[i]) {
        area += tiedPositives * (negativesBelow + tiedNegatives / 2);
        negativesBelow += tiedNegatives;
        tiedNegatives = 0;
        tiedPositives = 0;
      }
    }
    return area / (negativesBelow * weight(i -> targets[i] > 0));
  }
}
