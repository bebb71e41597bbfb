package io.smal.io;

import io.smal.data.EncodedColumn;
import io.smal.data.Response;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the distinct values of a column that is to become indicators. */
final class Levels {
  static final int MOST = 10_000;
  static final int UNKNOWN = -1;

  private final List<String> levels = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final boolean fixed;

  /** Starts with no level, and learns each as it comes. */
  Levels() {
    fixed = false;
  }

  /** Has the levels of training, and no others. One that is a number also matches by value. */
  Levels(EncodedColumn encoded) {
    fixed = true;
    levels.addAll(encoded.levels());
    for (int i = 0; i < levels.size(); i++) {
      numbers.put(levels.get(i), i);
      numbers.putIfAbsent(Response.canonical(levels.get(i)), i);
    }
  }

  /** Returns a level's number, or {@link #UNKNOWN} if it is new and cannot be added. */
  int number(String level) {
    Integer known = numbers.get(level);
    if (known != null) {
      return known;
    }
    if (fixed) {
      return numbers.getOrDefault(Response.canonical(level), UNKNOWN);
    }
    if (levels.size() == MOST) {
      return UNKNOWN;
    }
    numbers.put(level, levels.size());
    levels.add(level);
    return levels.size() - 1;
  }

  /** Returns the levels, in the order of their numbers. */
  List<String> values() {
    return levels;
  }
}
