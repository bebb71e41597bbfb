package io.smal.internal.model.kernel;

import java.util.stream.IntStream;

/**
 * The sum over rows of {@code cost max(0, 1 - y (score + intercept))}, with both classes present.
 */
public record HingeSum(double[] targets, double[] costs) {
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
    double positive = 0;
    for (int i = 0; i < kinks.length; i++) {
      kinks[i] = targets[i] - scores[i];
      positive += costs[i] * (1 + targets[i]) / 2;
    }
    double flat = 1e-12 * positive;
    double[] ends = Quantiles.of(kinks, costs, positive - flat, positive + flat);
    return (ends[0] + ends[1]) / 2;
  }
}
