package io.smal.internal.linalg;

/** The exact rounding errors of a sum and of a product, barring overflow and underflow. */
public final class Rounding {
  /** The most relative error of one operation. */
  public static final double UNIT = 0x1p-53;

  /** Veltkamp's constant, which splits a double into two halves of 26 bits. */
  private static final double SPLITTER = 0x1p27 + 1;

  private Rounding() {}

  /** Returns {@code a + b - sum}, given their rounded sum (Knuth). */
  public static double ofSum(double a, double b, double sum) {
    double part = sum - a;
    return (a - (sum - part)) + (b - part);
  }

  /**
   * Returns {@code a b - product}, given their rounded product (Dekker). {@link Math#fma} would be
   * a thousand times slower on a processor that lacks it.
   */
  public static double ofProduct(double a, double b, double product) {
    double aHigh = highHalf(a);
    double bHigh = highHalf(b);
    double aLow = a - aHigh;
    double bLow = b - bHigh;
    return (((aHigh * bHigh - product) + aHigh * bLow) + aLow * bHigh) + aLow * bLow;
  }

  private static double highHalf(double value) {
    double scaled = SPLITTER * value;
    return scaled - (scaled - value);
  }
}
