package io.smal.model;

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

  /** How often the argument is halved. The series then errs by 3e-18 after its 11th term. */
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
    lastTerms(scratch, out, n);
    fourTerms(1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, scratch, out, n);
    firstTerms(scratch, out, n);
    doubleFourTimes(0, out, n);
    doubleFourTimes(1, out, n);
  }

  private static void reduce(double factor, double[] x, double[] s, int n) {
    for (int i = 0; i < n; i++) {
      s[i] = Math.max(LEAST_EXPONENT, factor * x[i]) * (1.0 / (1 << HALVINGS));
    }
  }

  private static void lastTerms(double[] s, double[] e, int n) {
    for (int i = 0; i < n; i++) {
      double x = s[i];
      e[i] = 1.0 / 40_320 + x * (1.0 / 362_880 + x * (1.0 / 3_628_800 + x * (1.0 / 39_916_800)));
    }
  }

  private static void fourTerms(
      double c3, double c2, double c1, double c0, double[] s, double[] e, int n) {
    for (int i = 0; i < n; i++) {
      double x = s[i];
      e[i] = c0 + x * (c1 + x * (c2 + x * (c3 + x * e[i])));
    }
  }

  private static void firstTerms(double[] s, double[] e, int n) {
    for (int i = 0; i < n; i++) {
      double x = s[i];
      e[i] = x * (1 + x * (0.5 + x * (1.0 / 6 + x * e[i])));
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
