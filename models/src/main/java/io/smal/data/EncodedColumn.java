package io.smal.data;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * A text column encoded as one indicator feature for each of its levels. No level is left out as a
 * baseline, so that a budget or a penalty treats all levels alike.
 *
 * @param column the name of the text column
 * @param levels its distinct values, in the order of their features
 */
public record EncodedColumn(String column, List<String> levels) {
  /** The most levels that are made of one column. One with more is likely an identifier. */
  public static final int MOST_LEVELS = 10_000;

  /** Copies the levels, which must be distinct and at least one. */
  public EncodedColumn {
    levels = List.copyOf(levels);
    if (levels.isEmpty() || Set.copyOf(levels).size() < levels.size()) {
      throw new IllegalArgumentException(
          "the levels of column '" + column + "' must be distinct, and at least one");
    }
  }

  /** Returns the column whose levels are the distinct values among these, sorted as text. */
  public static EncodedColumn of(String column, Collection<String> values) {
    return new EncodedColumn(column, values.stream().distinct().sorted().toList());
  }

  /**
   * Returns what gives a value's place among the levels, or -1. Failing an exact match, a number
   * matches by value, and true or false in any case, since each format spells them in its own way.
   */
  public ToIntFunction<String> matcher() {
    Map<String, Integer> places = new HashMap<>();
    for (int i = 0; i < levels.size(); i++) {
      places.put(levels.get(i), i);
      places.putIfAbsent(meaning(levels.get(i)), i);
    }
    return value -> {
      Integer exact = places.get(value);
      return exact != null ? exact : places.getOrDefault(meaning(value), -1);
    };
  }

  private static String meaning(String value) {
    boolean truth = value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
    return truth ? value.toLowerCase(Locale.ROOT) : Response.canonical(value);
  }

  /** Returns the names of the indicators, each {@code column=level}. */
  public List<String> featureNames() {
    return levels.stream().map(level -> column + "=" + level).toList();
  }
}
