package io.smal.internal.io.table;

/** The floating-point numbers of 16 bits, which Java 17 cannot convert. */
public final class HalfPrecision {
  private HalfPrecision() {}

  public static double value(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    if (exponent == 0x1F) {
      return fraction == 0 ? bits * Double.POSITIVE_INFINITY : Double.NaN;
    }
    double significand = exponent == 0 ? 2 * fraction : fraction + 0x400;
    return Math.scalb(bits < 0 ? -significand : significand, exponent - 25);
  }
}
