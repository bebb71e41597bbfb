package io.smal.internal.model.kernel;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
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
    Arrays.setAll(kinks, i -> targets[i] - scores[i]);
    double positive = cost(1);
    double flat = 1e-12 * positive;
    return (Vectors.quantile(kinks, costs, positive - flat)
            + Vectors.quantile(kinks, costs, positive + flat))
        / 2;
  }
}
