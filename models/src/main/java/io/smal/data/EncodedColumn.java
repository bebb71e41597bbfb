package io.smal.data;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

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
    return new EncodedColumn(column, List.copyOf(new TreeSet<>(values)));
  }

  /**
   * Returns what gives a value's place among the levels, or -1. Failing an exact match, a number
   * matches by value, and true or false in any case, since each format spells them in its own way.
   * But if two levels differ in that case alone, then the case matters in this column.
   */
  public ToIntFunction<String> matcher() {
    UnaryOperator<String> meaning = caseMatters() ? Response::canonical : EncodedColumn::meaning;
    Map<String, Integer> places = new HashMap<>();
    for (int i = 0; i < levels.size(); i++) {
      places.put(levels.get(i), i);
      places.putIfAbsent(meaning.apply(levels.get(i)), i);
    }
    return value -> {
      Integer exact = places.get(value);
      return exact != null ? exact : places.getOrDefault(meaning.apply(value), -1);
    };
  }

  private boolean caseMatters() {
    Set<String> truths = new HashSet<>();
    for (String level : levels) {
      if (isTruth(level) && !truths.add(meaning(level))) {
        return true;
      }
    }
    return false;
  }

  private static String meaning(String value) {
    return isTruth(value) ? value.toLowerCase(Locale.ROOT) : Response.canonical(value);
  }

  private static boolean isTruth(String value) {
    return value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
  }

  /** Returns the names of the indicators, each {@code column=level}. */
  public List<String> featureNames() {
    return levels.stream().map(level -> column + "=" + level).toList();
  }
}
