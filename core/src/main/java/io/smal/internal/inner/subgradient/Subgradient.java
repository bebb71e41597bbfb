package io.smal.internal.inner.subgradient;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.problem.Box;
import java.util.function.BooleanSupplier;

/**
 * Projected subgradient steps {@code -accuracy g / |g|^2}: the inner solver of N-AL.
 *
 * <p>From a point that misses the accuracy, such a step shortens the squared distance to a
 * minimiser by its own squared length. So once those lengths sum to the squared diameter, some
 * point has met it. With subgradients of length G, that takes {@code (diameter G / accuracy)^2}
 * steps.
 */
public final class Subgradient {
  private Subgradient() {}

  /**
   * Leaves x at the best point met. Lengths are in the metric.
   *
   * @return whether the steps that guarantee the accuracy were all taken
   */
  public static boolean minimize(
      Lagrangian lagrangian,
      Box box,
      double[] x,
      double squaredDiameter,
      double accuracy,
      BooleanSupplier mayStep) {
    double[] metric = lagrangian.scales.metric();
    double[] y = x.clone();
    double[] g = new double[x.length];
    double best = Double.POSITIVE_INFINITY;
    double travelled = 0;
    while (travelled <= squaredDiameter && mayStep.getAsBoolean()) {
      box.clamp(y);
      lagrangian.liveGradient(y, g);
      double value = lagrangian.liveValue();
      if (value < best) {
        best = value;
        System.arraycopy(y, 0, x, 0, x.length);
      }
      double squares = 0;
      for (int j = 0; j < x.length; j++) {
        squares += g[j] * g[j] / metric[j];
      }
      travelled += accuracy * accuracy / squares;
      for (int j = 0; j < x.length; j++) {
        y[j] -= accuracy / squares * g[j] / metric[j];
      }
    }

    return travelled > squaredDiameter;
  }
}
