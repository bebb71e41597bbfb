package io.smal.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;

/** Parses plain decimal numbers from bytes, correctly rounded. */
final class Decimals {
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final int LONGEST = 1100;

  private Decimals() {}

  /**
   * Returns the value of a sign, digits around a decimal mark and an exponent, or else NaN. Java's
   * own syntax is wider: it would take the codes "1d", "2F" and "0x1p3" for numbers.
   */
  static double parse(byte[] text, int from, int to, char mark) {
    if (from == to || to - from > LONGEST) {
      return Double.NaN;
    }
    boolean negative = text[from] == '-';
    int first = negative || text[from] == '+' ? from + 1 : from;
    int at = first;
    int point = -1;
    long significand = 0;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        significand = 10 * significand + digit;
      } else if (text[at] == mark && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int digits = at - first - (point < 0 ? 0 : 1);
    long exponent = point < 0 ? 0 : point + 1 - at;
    if (digits == 0 || (mark == ',' && exponent == 0 && point >= 0)) {
      return Double.NaN;
    }
    if (at < to) {
      if ((text[at] | 0x20) != 'e' || ++at == to) {
        return Double.NaN;
      }
      long power = whole(text, text[at] == '-' || text[at] == '+' ? at + 1 : at, to);
      if (power < 0) {
        return Double.NaN;
      }
      exponent += text[at] == '-' ? -power : power;
    }
    if (digits <= 18 && significand <= 1L << 53 && Math.abs(exponent) < POWERS_OF_TEN.length) {
      // Both operands are exact, so the one rounding is the right one.
      double power = POWERS_OF_TEN[(int) Math.abs(exponent)];
      double value = exponent < 0 ? significand / power : significand * power;
      return negative ? -value : value;
    }
    if (point < 0 || mark == '.') {
      return JavaDoubleParser.parseDouble(text, from, to - from);
    }
    text[point] = '.';
    double value = JavaDoubleParser.parseDouble(text, from, to - from);
    text[point] = (byte) mark;
    return value;
  }

  /** Returns the value of 1 to 18 digits, or else -1. */
  static long whole(byte[] text, int from, int to) {
    if (from == to || to - from > 18) {
      return -1;
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      int digit = text[at] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }
}
