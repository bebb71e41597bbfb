package io.smal.model;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Scores beside their targets: the formulas of the metrics. */
record Comparison(Model model, double[] scores, double[] targets, double[] weights) {
  /** Returns a metric, or NaN where it is not defined. */
  double value(Metric metric) {
    if (!metric.suits(model.classes().isPresent())) {
      return Double.NaN;
    }
    double threshold = model.classes().map(Classes::threshold).orElse(0.0);
    IntPredicate called = i -> scores[i] > threshold;
    IntPredicate positive = i -> targets[i] > 0;
    return switch (metric) {
      case LOSS -> meanLoss();
      case RMSE -> Math.sqrt(meanSquare(i -> scores[i]));
      case MAE -> Vectors.mean(weights, i -> Math.abs(targets[i] - scores[i]));
      case R2 -> explained();
      case ACCURACY -> share(i -> called.test(i) == positive.test(i), i -> true);
      case FALSE_POSITIVE_RATE -> share(called, positive.negate());
      case FALSE_NEGATIVE_RATE -> share(called.negate(), positive);
      case PRECISION -> share(positive, called);
      case RECALL -> share(called, positive);
      case AUC -> areaUnderCurve();
    };
  }

  private double meanLoss() {
    return model
        .loss()
        .filter(loss -> model.classes().isPresent() || !loss.needsClasses())
        .map(loss -> loss.mean(scores, targets, weights))
        .orElse(Double.NaN);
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
