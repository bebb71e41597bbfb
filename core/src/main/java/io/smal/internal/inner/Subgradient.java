package io.smal.internal.inner;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.prox.CheapTerms;
import java.util.function.BooleanSupplier;

/** Projected subgradient steps of length {@code diameter / sqrt(j)}: the inner solver of N-AL. */
public final class Subgradient {
  private Subgradient() {}

  /**
   * Takes the {@code (diameter G / accuracy)^2} steps that guarantee an accuracy, where G is the
   * longest subgradient met, and leaves x at the best point. Lengths are in the metric.
   *
   * @return whether all those steps were taken
   */
  public static boolean minimize(
      Lagrangian lagrangian,
      CheapTerms bounds,
      double[] x,
      double diameter,
      double accuracy,
      BooleanSupplier mayStep) {
    double[] metric = lagrangian.scales.metric();
    double[] y = x.clone();
    double[] g = new double[x.length];
    double best = Double.POSITIVE_INFINITY;
    double longest = 0;
    boolean finished = false;
    for (long step = 1; !finished && mayStep.getAsBoolean(); step++) {
      bounds.box().clamp(y);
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
      longest = Math.max(longest, Math.sqrt(squares));
      finished = Math.sqrt((double) step) * accuracy >= diameter * longest;
      for (int j = 0; !finished && j < x.length; j++) {
        y[j] -= diameter / (longest * Math.sqrt((double) step)) * g[j] / metric[j];
      }
    }
    bounds.complete(x);
    return finished;
  }
}
