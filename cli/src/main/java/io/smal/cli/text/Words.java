package io.smal.cli.text;

import io.smal.model.Summary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers and names as a person reads them, the same in every locale. */
public final class Words {
  private Words() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Returns six significant digits. */
  public static String number(double value) {
    return number(value, 6);
  }

  public static String number(double value, int digits) {
    return number(value, new MathContext(digits));
  }

  /** Returns a number that is rounded down, so that a lower bound stays one. */
  public static String atLeast(double value, int digits) {
    return number(value, new MathContext(digits, RoundingMode.FLOOR));
  }

  private static String number(double value, MathContext rounding) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    // A double's shortest spelling can lie above it.
    BigDecimal exact =
        rounding.getRoundingMode() == RoundingMode.FLOOR
            ? new BigDecimal(value)
            : BigDecimal.valueOf(value);
    BigDecimal rounded = exact.round(rounding).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return -4 <= exponent && exponent < Math.max(6, rounding.getPrecision())
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  public static String percent(double share) {
    return number(100 * share, 3) + "%";
  }

  /** Returns a count with its noun, such as "1 row" or "20,000 rows". */
  public static String count(long count, String noun) {
    StringBuilder digits = new StringBuilder(Long.toString(count));
    for (int place = digits.length() - 3; place > 0; place -= 3) {
      digits.insert(place, ',');
    }
    return digits + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns a gap, which is called estimated unless it comes from a bound. */
  public static String gap(Summary summary) {
    return gap(summary.gap(), summary.lowerBound().isPresent());
  }

  public static String gap(double gap, boolean proven) {
    return number(gap, 2) + (proven || !Double.isFinite(gap) ? "" : " (estimated)");
  }
}
