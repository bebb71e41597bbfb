package io.smal.stress;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * The rational {@code mantissa 2^exponent}. Every double is one, and so are their sums, products
 * and determinants, so fraction-free elimination needs no other numbers and no gcd.
 */
record Dyadic(BigInteger mantissa, int exponent) implements Comparable<Dyadic> {
  static final Dyadic ZERO = of(0);
  static final Dyadic ONE = of(1);

  private static final int QUOTIENT_BITS = 256;

  /** Makes the mantissa odd or zero, so that equal numbers are equal records. */
  Dyadic {
    int zeros = mantissa.getLowestSetBit();
    exponent = zeros < 0 ? 0 : exponent + zeros;
    mantissa = zeros > 0 ? mantissa.shiftRight(zeros) : mantissa;
  }

  static Dyadic of(double value) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException(value + " is not a rational");
    }
    int exponent = Math.getExponent(value) - 52;
    return new Dyadic(BigInteger.valueOf((long) Math.scalb(value, -exponent)), exponent);
  }

  static Dyadic[] of(double[] values) {
    return Arrays.stream(values).mapToObj(Dyadic::of).toArray(Dyadic[]::new);
  }

  static Dyadic[] zeros(int length) {
    return of(new double[length]);
  }

  Dyadic plus(Dyadic other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    int least = Math.min(exponent, other.exponent);
    return new Dyadic(
        mantissa.shiftLeft(exponent - least).add(other.mantissa.shiftLeft(other.exponent - least)),
        least);
  }

  Dyadic minus(Dyadic other) {
    return plus(other.negate());
  }

  Dyadic times(Dyadic other) {
    return new Dyadic(mantissa.multiply(other.mantissa), exponent + other.exponent);
  }

  Dyadic times(double factor) {
    return times(of(factor));
  }

  /** Returns a quotient that must itself be dyadic. */
  Dyadic divideExactly(Dyadic divisor) {
    BigInteger[] division = mantissa.divideAndRemainder(divisor.mantissa);
    if (division[1].signum() != 0) {
      throw new ArithmeticException("the division leaves a remainder");
    }
    return new Dyadic(division[0], exponent - divisor.exponent);
  }

  /** Returns the quotient to at least 256 bits. */
  Dyadic divide(Dyadic divisor) {
    int shift = Math.max(0, QUOTIENT_BITS + divisor.mantissa.bitLength() - mantissa.bitLength());
    return new Dyadic(
        mantissa.shiftLeft(shift).divide(divisor.mantissa), exponent - shift - divisor.exponent);
  }

  Dyadic negate() {
    return new Dyadic(mantissa.negate(), exponent);
  }

  Dyadic abs() {
    return signum() < 0 ? negate() : this;
  }

  Dyadic max(Dyadic other) {
    return compareTo(other) >= 0 ? this : other;
  }

  Dyadic min(Dyadic other) {
    return compareTo(other) <= 0 ? this : other;
  }

  int signum() {
    return mantissa.signum();
  }

  double doubleValue() {
    int excess = Math.max(0, mantissa.bitLength() - 100);
    return Math.scalb(mantissa.shiftRight(excess).doubleValue(), exponent + excess);
  }

  @Override
  public int compareTo(Dyadic other) {
    return minus(other).signum();
  }
}
