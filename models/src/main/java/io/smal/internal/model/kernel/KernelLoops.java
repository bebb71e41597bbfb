package io.smal.internal.model.kernel;

import java.util.Arrays;

/**
 * The inner loops of kernel methods, over the first n entries. Each is short and indexes all its
 * arrays alike, which is what the JVM needs to vectorise it. None fuses a multiplication with an
 * addition, so every processor gives the same bits.
 */
final class KernelLoops {
  /** The absolute error of {@link #exp}, in units of {@link DoubleDouble#ULP}. */
  static final int EXP_ROUNDINGS = 12;

  /** The exponential of this is a fiftieth of {@link DoubleDouble#ULP}. */
  private static final double LEAST_EXPONENT = -40;

  /** How often the argument is halved. Seven terms then leave an error of 2e-18 in the result. */
  private static final int HALVINGS = 8;

  private KernelLoops() {}

  /** {@code out += scale x}. */
  static void addScaled(double scale, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += scale * x[i];
    }
  }

  /** {@code out += scale x}, over [from, to). */
  static void addScaled(double scale, double[] x, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += scale * x[i];
    }
  }

  /** {@code out += (x - z)^2}. */
  static void addSquare(double z, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double difference = x[i] - z;
      out[i] += difference * difference;
    }
  }

  /** As {@link #addSquare} for the four entries of z and x from j on, in one pass. */
  static void addFourSquares(double[] z, double[][] x, int j, double[] out, int n) {
    double z0 = z[j];
    double z1 = z[j + 1];
    double z2 = z[j + 2];
    double z3 = z[j + 3];
    double[] x0 = x[j];
    double[] x1 = x[j + 1];
    double[] x2 = x[j + 2];
    double[] x3 = x[j + 3];
    for (int i = 0; i < n; i++) {
      double d0 = x0[i] - z0;
      double d1 = x1[i] - z1;
      double d2 = x2[i] - z2;
      double d3 = x3[i] - z3;
      out[i] = out[i] + d0 * d0 + d1 * d1 + d2 * d2 + d3 * d3;
    }
  }

  /** {@code high + low += scale x}, in which only the products and the low part are rounded. */
  static void addCompensated(double scale, double[] x, double[] high, double[] low, int n) {
    for (int i = 0; i < n; i++) {
      double term = scale * x[i];
      double before = high[i];
      double sum = before + term;
      double taken = sum - before;
      low[i] += (before - (sum - taken)) + (term - taken);
      high[i] = sum;
    }
  }

  /** {@code out = (1 + x)^degree}, by repeated squaring. */
  static void power(double[] x, int degree, double[] out, int n) {
    Arrays.fill(out, 0, n, 1);
    for (int bit = Integer.highestOneBit(degree); bit > 0; bit >>= 1) {
      for (int i = 0; i < n; i++) {
        out[i] *= out[i];
      }
      if ((degree & bit) != 0) {
        for (int i = 0; i < n; i++) {
          out[i] *= 1 + x[i];
        }
      }
    }
  }

  /**
   * {@code out = exp(-gamma x)}, for x that is not negative. It sums the series of {@code e =
   * exp(s) - 1} at a small s, and doubles s by {@code e (e + 2)}, which magnifies no relative
   * error.
   */
  static void exp(double gamma, double[] x, double[] scratch, double[] out, int n) {
    reduce(-gamma, x, scratch, n);
    series(scratch, out, n);
    doubleFourTimes(0, out, n);
    doubleFourTimes(1, out, n);
  }

  private static void reduce(double factor, double[] x, double[] s, int n) {
    for (int i = 0; i < n; i++) {
      s[i] = Math.max(LEAST_EXPONENT, factor * x[i]) * (1.0 / (1 << HALVINGS));
    }
  }

  private static void series(double[] s, double[] e, int n) {
    for (int i = 0; i < n; i++) {
      double x = s[i];
      double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
      e[i] = x * (1 + x * (0.5 + x * (1.0 / 6 + x * tail)));
    }
  }

  private static void doubleFourTimes(double added, double[] e, int n) {
    for (int i = 0; i < n; i++) {
      double x = e[i];
      x *= x + 2;
      x *= x + 2;
      x *= x + 2;
      x *= x + 2;
      e[i] = x + added;
    }
  }

  /** Returns {@code a . b} over [from, to), in four sums so that none waits for the last. */
  static double dot(double[] a, double[] b, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
