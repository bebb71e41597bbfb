package io.smal.internal.io.table;

import io.smal.data.EncodedColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Numbers the distinct values of a column that is to become indicators. */
final class Levels {
  static final int UNKNOWN = -1;

  private final List<String> levels = new ArrayList<>();
  private final Map<String, Integer> learnt = new HashMap<>();
  private final ToIntFunction<String> numbering;

  /** Starts with no level, and learns each as it comes. */
  Levels() {
    numbering = this::learn;
  }

  /** Has the levels of training, and no others. */
  Levels(EncodedColumn encoded) {
    levels.addAll(encoded.levels());
    numbering = encoded.matcher();
  }

  /** Returns a level's number, or {@link #UNKNOWN} if it is new and cannot be added. */
  int number(String level) {
    return numbering.applyAsInt(level);
  }

  private int learn(String level) {
    Integer known = learnt.get(level);
    if (known != null) {
      return known;
    }
    if (levels.size() == EncodedColumn.MOST_LEVELS) {
      return UNKNOWN;
    }
    learnt.put(level, levels.size());
    levels.add(level);
    return levels.size() - 1;
  }

  /** Returns the levels, in the order of their numbers. */
  List<String> values() {
    return levels;
  }
}
