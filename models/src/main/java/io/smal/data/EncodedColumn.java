package io.smal.data;

import java.util.List;
import java.util.Set;

/**
 * A text column encoded as one indicator feature for each of its levels. No level is left out as a
 * baseline, so that a budget or a penalty treats all levels alike.
 *
 * @param column the name of the text column
 * @param levels its distinct values, in the order of their features
 */
public record EncodedColumn(String column, List<String> levels) {
  /** Copies the levels, which must be distinct and at least one. */
  public EncodedColumn {
    levels = List.copyOf(levels);
    if (levels.isEmpty() || Set.copyOf(levels).size() < levels.size()) {
      throw new IllegalArgumentException(
          "the levels of column '" + column + "' must be distinct, and at least one");
    }
  }

  /** Returns the names of the indicators, each {@code column=level}. */
  public List<String> featureNames() {
    return levels.stream().map(level -> column + "=" + level).toList();
  }
}
