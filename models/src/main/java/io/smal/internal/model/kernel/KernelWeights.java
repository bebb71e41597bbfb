package io.smal.internal.model.kernel;

import io.smal.ConvexFunction;
import io.smal.Functions;
import io.smal.SupportFunction;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The set of kernel weights, {@code theta >= 0} with {@code |theta|_p <= 1}, and its support
 * function: the dual norm of the positive part.
 */
record KernelWeights(double p) implements SupportFunction {
  /** Returns the support function, as one of the solver's own where it has it. */
  ConvexFunction function() {
    if (p == 1) {
      return Functions.max();
    }
    return p == 2 ? Functions.l2() : Functions.support(this);
  }

  @Override
  public double value(double[] z) {
    return norm(z, q());
  }

  /** Returns the exponent that is dual to p. */
  double q() {
    return 1 / (1 - 1 / p);
  }

  /** Returns {@code |theta|_p}. */
  double norm(double[] theta) {
    return norm(theta, p);
  }

  /** Returns the norm of the positive part. The exponent may be infinite. */
  private static double norm(double[] z, double exponent) {
    double largest = Math.max(0, Arrays.stream(z).max().orElseThrow());
    if (largest == 0 || Double.isInfinite(exponent)) {
      return largest;
    }
    double sum = Arrays.stream(z).map(v -> Math.pow(Math.max(0, v) / largest, exponent)).sum();
    return largest * Math.pow(sum, 1 / exponent);
  }

  /** Scales weights that are not negative to norm 1. If all are zero, it returns equal ones. */
  double[] normalize(double[] theta) {
    double norm = norm(theta, p);
    return norm > 0
        ? Arrays.stream(theta).map(weight -> weight / norm).toArray()
        : normalize(Vectors.filled(theta.length, 1));
  }

  /**
   * The nearest point solves {@code theta + nu theta^(p - 1) = u}, for the nu that gives norm 1.
   */
  @Override
  public void project(double[] u) {
    double[] outside = Arrays.stream(u).map(value -> Math.max(0, value)).toArray();
    if (Double.isInfinite(p) || norm(outside, p) <= 1) {
      Arrays.setAll(u, m -> Math.min(1, outside[m]));
      return;
    }
    DoubleUnaryOperator room =
        nu -> {
          Arrays.setAll(u, m -> shrink(outside[m], nu));
          return 1 - norm(u, p);
        };
    // At the solution nu is the dual norm of u - theta, which is at most that of u.
    double nu = root(room, value(outside));
    Arrays.setAll(u, m -> shrink(outside[m], nu));
  }

  private double shrink(double value, double nu) {
    return root(theta -> theta + nu * Math.pow(theta, p - 1) - value, value);
  }

  /** Returns the least double in [0, high] at which an increasing function is not negative. */
  private static double root(DoubleUnaryOperator function, double high) {
    // Doubles that are not negative have the order of their bits, so 63 halvings are exact.
    long below = -1;
    long above = Double.doubleToLongBits(high);
    while (above - below > 1) {
      long middle = below + (above - below) / 2;
      if (function.applyAsDouble(Double.longBitsToDouble(middle)) < 0) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return Double.longBitsToDouble(above);
  }
}
