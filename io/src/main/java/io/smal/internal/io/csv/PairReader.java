package io.smal.internal.io.csv;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.Schema;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Columns;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads the tables of two columns that put features in groups, join them by edges, or give each a
 * holding.
 */
public final class PairReader {
  private final Source source;
  private final Columns features;
  private final Schema schema;
  private final CsvReader table;
  private final int first;
  private final int second;

  private PairReader(Source source, Schema schema, ReadSettings options, String left, String right)
      throws IOException {
    this.source = source;
    this.schema = schema;
    features = Columns.of(source, schema);
    source.decodeText();
    // Names are text, so only the two words can tell a header from a pair.
    String head = source.peek(1 << 14).toLowerCase(Locale.ROOT);
    boolean header = head.lines().anyMatch(line -> hasWord(line, left) && hasWord(line, right));
    table = new CsvReader(source, options.withHeader(header), List.of(left, right));
    Columns columns = table.columns();
    first = header ? columns.find(left) : 0;
    second = header ? columns.find(right) : 1;
    if (first < 0 || second < 0 || (!header && columns.size() != 2)) {
      throw source.error(
          "expected the columns '" + left + "' and '" + right + "'; " + columns.describe());
    }
  }

  private static boolean hasWord(String line, String word) {
    return Pattern.compile("\\b" + word + "\\b").matcher(line).find();
  }

  public static Map<String, int[]> groups(Source source, Schema schema, ReadSettings options)
      throws IOException {
    PairReader reader = new PairReader(source, schema, options.forNames(), "feature", "group");
    Map<String, Set<Integer>> members = new LinkedHashMap<>();
    while (reader.table.next()) {
      int[] named = reader.features(reader.first);
      String group = reader.table.text(reader.second);
      if (group == null) {
        throw reader.table.error(
            reader.second, "the group is missing; leave out a feature that has none");
      }
      for (int feature : named) {
        if (!members.computeIfAbsent(group, name -> new LinkedHashSet<>()).add(feature)) {
          throw reader.table.error(
              reader.first, reader.name(feature) + " is already in group " + quote(group));
        }
      }
    }
    if (members.isEmpty()) {
      throw source.error("there are no groups");
    }
    source.noteLookalikes("groups", members.keySet());
    Map<String, int[]> groups = new LinkedHashMap<>();
    members.forEach((name, set) -> groups.put(name, set.stream().mapToInt(j -> j).toArray()));
    return groups;
  }

  public static List<int[]> edges(Source source, Schema schema, ReadSettings options)
      throws IOException {
    PairReader reader = new PairReader(source, schema, options.forNames(), "from", "to");
    List<int[]> edges = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    while (reader.table.next()) {
      int from = reader.feature(reader.first);
      int to = reader.feature(reader.second);
      if (from == to) {
        throw reader.table.error(reader.second, "the edge joins " + reader.name(to) + " to itself");
      }
      if (!seen.add((long) Math.min(from, to) * schema.width() + Math.max(from, to))) {
        source.note("an edge that is listed twice, in either direction, counts twice");
      }
      edges.add(new int[] {from, to});
    }
    if (edges.isEmpty()) {
      throw source.error("there are no edges");
    }
    reader.noteOtherColumns();
    return edges;
  }

  public static Map<String, Double> holdings(Source source, Schema schema, ReadSettings options)
      throws IOException {
    PairReader reader = new PairReader(source, schema, options.forCompanion(), "asset", "holding");
    Map<String, Double> holdings = new LinkedHashMap<>();
    while (reader.table.next()) {
      int asset = reader.feature(reader.first);
      double held = reader.table.setting(reader.second);
      if (Double.isNaN(held)) {
        throw reader.table.error(reader.second, "the holding is missing");
      }
      if (holdings.put(reader.features.name(asset), held) != null) {
        throw reader.table.error(reader.first, reader.name(asset) + " is listed twice");
      }
    }
    if (holdings.isEmpty()) {
      throw source.error("there are no holdings");
    }
    reader.noteOtherColumns();
    return holdings;
  }

  /** A column of weights must not seem to have been applied. */
  private void noteOtherColumns() {
    Columns columns = table.columns();
    for (int j = 0; j < columns.size(); j++) {
      if (j != first && j != second && columns.holdsData(j)) {
        source.note("column " + quote(columns.name(j)) + " is not used");
      }
    }
  }

  /** The name of an encoded column stands for all of its indicators. */
  private int[] features(int column) {
    int[] named = schema.featuresOf(table.verbatim(column));
    return named.length > 0 ? named : new int[] {feature(column)};
  }

  private int feature(int column) {
    String name = table.verbatim(column);
    int feature = features.find(name);
    if (feature < 0) {
      throw table.error(
          column,
          "the data have no feature " + quote(name) + "; they have " + list(schema.featureNames()));
    }
    return feature;
  }

  private String name(int feature) {
    return quote(features.name(feature));
  }
}
