package io.smal.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sum over rows of {@code cost max(0, 1 - y (score + intercept))}, with both classes present.
 */
record HingeSum(double[] targets, double[] costs) {
  /** Returns the total cost of one class. */
  double cost(int sign) {
    return IntStream.range(0, costs.length)
        .mapToDouble(i -> targets[i] == sign ? costs[i] : 0)
        .sum();
  }

  double value(double[] scores, double intercept) {
    double sum = 0;
    for (int i = 0; i < scores.length; i++) {
      sum += costs[i] * Math.max(0, 1 - targets[i] * (scores[i] + intercept));
    }
    return sum;
  }

  /**
   * Returns the middle of the best intercepts. The slope starts at minus the positive class's cost,
   * and each row's kink adds that row's cost.
   */
  double bestIntercept(double[] scores) {
    double[] kinks = new double[scores.length];
    Arrays.setAll(kinks, i -> targets[i] - scores[i]);
    int[] order = Arrays.stream(Vectors.order(kinks)).filter(i -> costs[i] > 0).toArray();
    double flat = 1e-12 * cost(1);
    double slope = costs[order[0]] - cost(1);
    int k = 0;
    while (slope < -flat) {
      slope += costs[order[++k]];
    }
    boolean level = slope <= flat && k + 1 < order.length;
    return level ? (kinks[order[k]] + kinks[order[k + 1]]) / 2 : kinks[order[k]];
  }
}
