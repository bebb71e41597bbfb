package io.smal.internal.io.csv;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.Schema;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Columns;
import io.smal.model.LinearConstraint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a table with a row for each linear constraint: its name, its limits and its factors. */
public final class ConstraintReader {
  private static final List<String> OWN_COLUMNS = List.of("name", "lower", "upper");

  /** Marks a feature's column, as it must if the feature has the name of one of those above. */
  private static final String FEATURE_PREFIX = "beta:";

  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?+inf(?:inity)?+");

  private final Source source;
  private final CsvReader table;
  private final int name;
  private final int lower;
  private final int upper;
  private final Map<String, Integer> columnOfFeature = new LinkedHashMap<>();

  public ConstraintReader(Source source, Schema schema, ReadSettings options) throws IOException {
    this.source = source;
    source.decodeText();
    table = new CsvReader(source, options.forCompanion().withHeader(true), OWN_COLUMNS);
    Columns columns = table.columns();
    name = columns.find("name");
    lower = columns.find("lower");
    upper = columns.find("upper");
    if (name < 0 || (lower < 0 && upper < 0)) {
      throw source.error(
          "expected the columns 'name', 'lower' and 'upper', and one for each feature; "
              + columns.describe());
    }
    Columns features = Columns.of(source, schema);
    for (int j = 0; j < columns.size(); j++) {
      if (j != name && j != lower && j != upper && columns.holdsData(j)) {
        String feature = feature(features, columns.name(j));
        if (columnOfFeature.put(feature, j) != null) {
          throw source.error("two columns name the feature " + quote(feature));
        }
      }
    }
  }

  private String feature(Columns features, String heading) {
    int feature = features.find(heading);
    if (feature < 0 && heading.startsWith(FEATURE_PREFIX)) {
      feature = features.find(heading.substring(FEATURE_PREFIX.length()));
    }
    if (feature < 0) {
      throw source.error(
          "the data have no feature " + quote(heading) + "; they have " + list(features.names()));
    }
    return features.name(feature);
  }

  public List<LinearConstraint> read() throws IOException {
    List<LinearConstraint> constraints = new ArrayList<>();
    Set<String> names = new HashSet<>();
    while (table.next()) {
      String label = table.verbatim(name);
      if (label.isEmpty() || !names.add(label)) {
        throw table.error(
            name, label.isEmpty() ? "the name is missing" : quote(label) + " is used twice");
      }
      constraints.add(constraint(label));
    }
    if (constraints.isEmpty()) {
      throw source.error("there are no constraints");
    }
    return constraints;
  }

  private LinearConstraint constraint(String label) {
    Map<String, Double> factors = new LinkedHashMap<>();
    columnOfFeature.forEach(
        (feature, column) -> {
          double factor = table.setting(column);
          if (factor != 0 && !Double.isNaN(factor)) {
            factors.put(feature, factor);
          }
        });
    double least = limit(lower, Double.NEGATIVE_INFINITY);
    double most = limit(upper, Double.POSITIVE_INFINITY);
    try {
      return new LinearConstraint(label, factors, least, most);
    } catch (IllegalArgumentException e) {
      throw source.error(table.place(), Messages.printable(String.valueOf(e.getMessage())));
    }
  }

  private double limit(int column, double absent) {
    String text = column < 0 ? null : table.text(column);
    if (text == null) {
      return absent;
    }
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return table.setting(column);
  }
}
