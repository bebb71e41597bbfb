package io.smal.internal.io.text;

import java.math.BigInteger;

/**
 * Rounds a decimal significand and exponent to a double, where that is quick. FastDoubleParser is
 * not quick on the 19 digits that NumPy writes, because they lie so close to a double.
 */
final class PowersOfTen {
  private static final double[] EXACT = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final int LARGEST = 100;

  /** Each power is (leading + d) 2^shift, with 64 leading bits and d in [0, 1). */
  private static final class Truncated {
    static final long[] LEADING = new long[2 * LARGEST + 1];
    static final int[] SHIFT = new int[2 * LARGEST + 1];

    static {
      int scale = 4 * LARGEST + 64;
      BigInteger power = BigInteger.TEN.pow(LARGEST).shiftLeft(scale);
      for (int k = 2 * LARGEST; k >= 0; k--) {
        int surplus = power.bitLength() - 64;
        LEADING[k] = power.shiftRight(surplus).longValue();
        SHIFT[k] = surplus - scale;
        power = power.divide(BigInteger.TEN);
      }
    }
  }

  private PowersOfTen() {}

  /** Returns an unsigned significand times 10^exponent, correctly rounded, or NaN if in doubt. */
  static double times(long significand, long exponent) {
    if (significand >>> 53 == 0 && Math.abs(exponent) < EXACT.length) {
      // Both operands are exact, so the one rounding is the right one.
      double power = EXACT[(int) Math.abs(exponent)];
      return exponent < 0 ? significand / power : significand * power;
    }
    return significand == 0 || Math.abs(exponent) > LARGEST
        ? Double.NaN
        : bracketed(significand, (int) exponent + LARGEST);
  }

  private static double bracketed(long significand, int k) {
    int zeros = Long.numberOfLeadingZeros(significand);
    long a = significand << zeros;
    long b = Truncated.LEADING[k];
    // The unsigned a (b + d) / 2^65 lies in [low, low + 2), so it rounds as both ends do.
    long low = (Math.multiplyHigh(a, b) + a + b) >>> 1;
    double rounded = (double) low;
    long biasedExponent = Double.MAX_EXPONENT + 65L + Truncated.SHIFT[k] - zeros;
    return rounded == (double) (low + 2)
        ? rounded * Double.longBitsToDouble(biasedExponent << 52)
        : Double.NaN;
  }
}
