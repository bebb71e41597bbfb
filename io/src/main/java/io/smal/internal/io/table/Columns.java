package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.Schema;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.text.Row;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns of a file, and the way to find one by the name that a user typed. */
public final class Columns {
  private static final int AMBIGUOUS = -2;

  private final Source source;
  private final List<String> names;
  private final @Nullable Map<String, Integer> positions;
  private @Nullable Map<String, Integer> folded;
  private int positional;

  private Columns(Source source, List<String> names, @Nullable Map<String, Integer> positions) {
    this.source = source;
    this.names = names;
    this.positions = positions;
    positional = positions == null ? names.size() : 0;
  }

  /** Returns the columns of a header. One with an empty name holds no data. */
  public static Columns named(Source source, List<String> names, String place) {
    Map<String, Integer> positions = new HashMap<>();
    for (int j = 0; j < names.size(); j++) {
      Integer earlier = names.get(j).isEmpty() ? null : positions.put(names.get(j), j);
      if (earlier != null) {
        throw source.error(
            place,
            ("columns " + (earlier + 1) + " and " + (j + 1))
                + (" are both named " + quote(names.get(j)) + "; rename one"));
      }
    }
    return new Columns(source, names, positions);
  }

  public static Columns unnamed(Source source, int width) {
    return new Columns(source, Schema.unnamed(width).featureNames(), null);
  }

  /** Returns the columns of a matrix, followed by vectors that have names. */
  public static Columns beside(Source source, int width, List<String> vectors) {
    List<String> names = new ArrayList<>(Schema.unnamed(width).featureNames());
    names.addAll(vectors);
    Columns columns = named(source, names, "the archive");
    columns.positional = width;
    return columns;
  }

  public static Columns of(Source source, Schema schema) {
    return schema.isNamed()
        ? named(source, schema.featureNames(), "the schema")
        : new Columns(source, schema.featureNames(), null);
  }

  public int size() {
    return names.size();
  }

  public boolean isNamed() {
    return positions != null;
  }

  /** Returns whether the first columns have only their positions for names. */
  boolean isUnnamedUpTo(int end) {
    return end <= positional;
  }

  public boolean holdsData(int column) {
    return positions == null || !names.get(column).isEmpty();
  }

  public List<String> names() {
    return names;
  }

  public String name(int column) {
    return names.get(column);
  }

  /** Returns the column of this name, or else the only one that differs just in case, or -1. */
  public int find(String name) {
    if (positions == null) {
      return names.indexOf(fold(name));
    }
    Integer exact = positions.get(name);
    if (exact != null) {
      return exact;
    }
    if (folded == null) {
      folded = new HashMap<>();
      for (Map.Entry<String, Integer> entry : positions.entrySet()) {
        String key = fold(entry.getKey());
        folded.put(key, folded.containsKey(key) ? AMBIGUOUS : entry.getValue());
      }
    }
    return Math.max(-1, folded.getOrDefault(fold(name), -1));
  }

  /** As {@link #find}, for a column that a flag names. */
  int require(String name, String flag) {
    int column = find(name);
    if (column < 0) {
      throw source.error("there is no column " + quote(name) + " for " + flag + "; " + describe());
    }
    return column;
  }

  public String describe() {
    return isNamed()
        ? "the columns are " + list(names.stream().filter(name -> !name.isEmpty()).toList())
        : "the file has no header, so its columns are " + list(names);
  }

  private static String fold(String name) {
    return Normalizer.normalize(Row.trim(name), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
