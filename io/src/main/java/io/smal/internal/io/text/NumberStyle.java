package io.smal.internal.io.text;

import static io.smal.internal.io.source.Messages.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one table spells its numbers. A file has one decimal mark, which the first number that can be
 * read in only one way settles. A number such as 1,234 is read only when the file or the user has
 * shown what it means.
 */
public final class NumberStyle {
  /** No byte has this value. */
  private static final char UNSETTLED = Character.MAX_VALUE;

  private static final Set<String> MISSING =
      Set.of("", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null", "?");
  private static final Set<String> INFINITE =
      Set.of("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity");

  private final boolean commaLikely;
  private char mark;
  private boolean groupsThousands;

  /** Takes the mark that the user gave, or else the one that most of the sample shows. */
  public NumberStyle(@Nullable Character given, char delimiter, List<Row> sample) {
    commaLikely = delimiter == ';';
    groupsThousands = given != null;
    mark = given != null ? given : UNSETTLED;
    // With no quotes, no cell of a comma-separated row holds a comma.
    List<Row> telling = new ArrayList<>();
    for (Row row : sample) {
      if (given == null && (delimiter != ',' || row.hasQuotes)) {
        telling.add(row);
      }
    }
    int points = 0;
    for (Row row : telling) {
      for (String text : row.texts()) {
        boolean point = !Double.isNaN(read(text, '.'));
        boolean comma = !Double.isNaN(read(text, ','));
        if (point != comma) {
          points += point ? 1 : -1;
          groupsThousands |= text.indexOf(point ? ',' : '.') >= 0;
        }
      }
    }
    if (points != 0) {
      mark = points > 0 ? '.' : ',';
    }
  }

  /** Returns whether text says that there is no value. */
  public static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Returns 1 for true, 0 for false, and NaN for other text. */
  public static double truth(String text) {
    return text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }

  /** Returns whether text is a number in any style. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(read(text, '.')) || !Double.isNaN(read(text, ','));
  }

  /** Returns the value of a cell with a plain number in it, and NaN for any other cell. */
  public double plain(Row row, int cell) {
    double scanned = row.numbers[cell];
    return Double.isNaN(scanned)
        ? Decimals.parse(row.bytes, row.starts[cell], row.ends[cell], mark)
        : scanned;
  }

  /** Returns the decimal mark, which matches no byte until it is settled. */
  public char mark() {
    return mark;
  }

  /** Returns the value of text, or NaN if it is no number or {@link #doubt} is about it. */
  public double value(String text) {
    double point = read(text, '.');
    double comma = read(text, ',');
    if (point == comma || (Double.isNaN(point) && Double.isNaN(comma))) {
      return point;
    }
    boolean ambiguous = !Double.isNaN(point) && !Double.isNaN(comma);
    if (mark == UNSETTLED) {
      if (ambiguous && (commaLikely || text.indexOf(',') >= 0)) {
        return Double.NaN;
      }
      mark = Double.isNaN(point) ? ',' : '.';
    }
    if (ambiguous && text.indexOf(mark) < 0 && !groupsThousands) {
      return Double.NaN;
    }
    return mark == '.' ? point : comma;
  }

  /** Says why a number has no {@link #value}. */
  public String doubt(String text) {
    if (!Double.isNaN(read(text, '.')) && !Double.isNaN(read(text, ','))) {
      return quote(text)
          + " may have a decimal mark or a thousands separator;"
          + " name the decimal mark with ReadOptions.withDecimal('.') or ReadOptions.withDecimal(',')";
    }
    return quote(text)
        + (" does not have this file's decimal mark, '" + mark + "';")
        + " use one mark throughout, and name it with ReadOptions.withDecimal";
  }

  private static double read(String text, char decimalMark) {
    if (text.isEmpty()) {
      return Double.NaN;
    }
    if (text.length() <= 9 && INFINITE.contains(text.toLowerCase(Locale.ROOT))) {
      return Double.POSITIVE_INFINITY;
    }
    byte[] bytes = withoutThousands(text.replace('\u2212', '-'), decimalMark).getBytes(ISO_8859_1);
    return Decimals.parse(bytes, 0, bytes.length, decimalMark);
  }

  /** Removes separators, if they divide the whole part into threes. */
  private static String withoutThousands(String text, char decimalMark) {
    int first = text.charAt(0) == '-' || text.charAt(0) == '+' ? 1 : 0;
    int at = endOfDigits(text, first);
    if (at == first || at > first + 3 || at == text.length() || text.charAt(first) == '0') {
      return text;
    }
    char separator = text.charAt(at);
    if (separator == decimalMark || ".,' \u00a0\u2009\u202f\u2019".indexOf(separator) < 0) {
      return text;
    }
    StringBuilder joined = new StringBuilder().append(text, 0, at);
    for (; at < text.length() && text.charAt(at) == separator; at += 4) {
      if (endOfDigits(text, at + 1) != at + 4) {
        return text;
      }
      joined.append(text, at + 1, at + 4);
    }
    return at == text.length() || text.charAt(at) == decimalMark
        ? joined.append(text, at, text.length()).toString()
        : text;
  }

  private static int endOfDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
