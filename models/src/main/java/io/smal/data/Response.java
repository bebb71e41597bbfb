package io.smal.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is to be predicted: a number or a text label for each row. Either kind can serve as classes,
 * and a label that is a number matches by value, so that "0" matches 0.0.
 */
public final class Response {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

  private final double[] numbers;
  private final String @Nullable [] labels;

  private Response(double[] numbers, String @Nullable [] labels) {
    this.numbers = numbers;
    this.labels = labels;
  }

  /**
   * Returns a numeric response.
   *
   * @throws IllegalArgumentException if a value is not finite
   */
  public static Response of(double... values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException("the response of row " + i + " is " + values[i]);
      }
    }
    return new Response(values.clone(), null);
  }

  /** Returns a response of labels. It is numeric if every label is a number. */
  public static Response of(String... labels) {
    double[] numbers = new double[labels.length];
    String[] canonical = new String[labels.length];
    boolean numeric = true;
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == null) {
        throw new IllegalArgumentException("the label of row " + i + " is null");
      }
      numbers[i] = parse(labels[i]);
      numeric &= !Double.isNaN(numbers[i]);
      canonical[i] = Double.isNaN(numbers[i]) ? labels[i] : format(numbers[i]);
    }
    return new Response(numbers, numeric ? null : canonical);
  }

  /** Returns a label as {@link #label} spells it: "+1.0" becomes "1", and text stays as it is. */
  public static String canonical(String label) {
    double value = parse(label);
    return Double.isNaN(value) ? label : format(value);
  }

  private static double parse(String label) {
    double value = NUMBER.matcher(label).matches() ? Double.parseDouble(label) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static String format(double value) {
    return value == (long) value && Math.abs(value) < 0x1p53
        ? Long.toString((long) value)
        : BigDecimal.valueOf(value).stripTrailingZeros().toString();
  }

  /** Returns the number of rows. */
  public int size() {
    return numbers.length;
  }

  /** Returns whether the response is made of numbers. */
  public boolean isNumeric() {
    return labels == null;
  }

  /**
   * Returns a copy of the numbers.
   *
   * @throws IllegalArgumentException if the response is text
   */
  public double[] numbers() {
    if (labels != null) {
      int row = 0;
      while (!Double.isNaN(numbers[row])) {
        row++;
      }
      throw new IllegalArgumentException(
          "the response must be numbers, but data row "
              + (row + 1)
              + " has the text '"
              + labels[row]
              + "'");
    }
    return numbers.clone();
  }

  /** Returns one row's label. Equal numbers have equal labels, and whole ones have no point. */
  public String label(int row) {
    return labels == null ? format(numbers[row]) : labels[row];
  }

  /** Returns the distinct labels in increasing order, of value if numeric and else of text. */
  public List<String> classes() {
    return labels == null
        ? Arrays.stream(numbers).sorted().mapToObj(Response::format).distinct().toList()
        : Arrays.stream(labels).distinct().sorted().toList();
  }

  /** Returns, for each row, whether it has the given label. */
  public boolean[] matches(String label) {
    double value = parse(label);
    boolean[] matches = new boolean[size()];
    for (int i = 0; i < matches.length; i++) {
      matches[i] = numbers[i] == value || (labels != null && labels[i].equals(label));
    }
    return matches;
  }

  /** Returns the response of the given rows. */
  public Response selectRows(int... rows) {
    String[] all = labels;
    return all == null
        ? new Response(Arrays.stream(rows).mapToDouble(i -> numbers[i]).toArray(), null)
        : of(Arrays.stream(rows).mapToObj(i -> all[i]).toArray(String[]::new));
  }
}
