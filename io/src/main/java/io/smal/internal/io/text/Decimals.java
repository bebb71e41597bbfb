package io.smal.internal.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;

/**
 * Parses plain decimal numbers from bytes, correctly rounded: a sign, digits around a decimal mark,
 * and an exponent. Java's own syntax is wider, and would take the codes "1d" and "0x1p3" too.
 */
public final class Decimals {
  private static final int LONGEST = 1100;
  private static final int DIGITS_IN_64_BITS = 19;

  /** Where the number that was last scanned ends. */
  int end;

  /** Returns the value of a range that is one number, or else NaN. */
  public static double parse(byte[] text, int from, int to, char mark) {
    Decimals decimals = new Decimals();
    double value = decimals.scan(text, from, to, mark);
    return decimals.end == to ? value : Double.NaN;
  }

  /** Returns the value of the number with which a range starts, or NaN if there is none. */
  double scan(byte[] text, int from, int to, char mark) {
    int first = afterSign(text, from, to);
    int at = first;
    long significand = 0;
    for (; at < to && isDigit(text[at]); at++) {
      significand = 10 * significand + (text[at] - '0');
    }
    int digits = at - first;
    int point = -1;
    long exponent = 0;
    if (at < to && text[at] == mark) {
      for (point = at++; at < to && isDigit(text[at]); at++) {
        significand = 10 * significand + (text[at] - '0');
      }
      exponent = point + 1L - at;
      digits += at - point - 1;
    }
    if (digits == 0 || digits > LONGEST || (mark == ',' && point == at - 1)) {
      return Double.NaN;
    }
    if (at < to && (text[at] | 0x20) == 'e') {
      int sign = at + 1;
      int start = afterSign(text, sign, to);
      at = start;
      while (at < to && isDigit(text[at])) {
        at++;
      }
      long power = whole(text, start, at);
      if (power < 0) {
        return Double.NaN;
      }
      exponent += text[sign] == '-' ? -power : power;
    }
    end = at;
    boolean fits =
        digits <= DIGITS_IN_64_BITS
            || digits - leadingZeros(text, first, mark) <= DIGITS_IN_64_BITS;
    double value = fits ? PowersOfTen.times(significand, exponent) : Double.NaN;
    value = Double.isNaN(value) ? carefully(text, first, point) : value;
    return text[from] == '-' ? -value : value;
  }

  private int leadingZeros(byte[] text, int from, char mark) {
    int zeros = 0;
    for (int at = from; at < end && (text[at] == '0' || text[at] == mark); at++) {
      zeros += text[at] == '0' ? 1 : 0;
    }
    return zeros;
  }

  private double carefully(byte[] text, int from, int point) {
    byte[] number = Arrays.copyOfRange(text, from, end);
    if (point >= 0) {
      number[point - from] = '.';
    }
    return JavaDoubleParser.parseDouble(number);
  }

  private static int afterSign(byte[] text, int at, int to) {
    return at < to && (text[at] == '-' || text[at] == '+') ? at + 1 : at;
  }

  private static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  /** Returns the value of 1 to 18 digits, or else -1. */
  public static long whole(byte[] text, int from, int to) {
    if (from == to || to - from > 18) {
      return -1;
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      if (!isDigit(text[at])) {
        return -1;
      }
      value = 10 * value + (text[at] - '0');
    }
    return value;
  }
}
