package io.smal.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the columns of a data set mean. A fitted model keeps the schema of its training data, so
 * that new data can be read in the same way.
 */
public final class Schema {
  private final List<String> names;
  private final Map<String, Integer> positions;
  private final List<EncodedColumn> encodedColumns;
  private final OptionalInt indexBase;
  private final Roles roles;

  /** The columns that are no features. */
  private record Roles(List<String> targets, @Nullable String offset, @Nullable String event) {
    static final Roles NONE = new Roles(List.of(), null, null);
  }

  private Schema(
      List<String> names,
      Map<String, Integer> positions,
      List<EncodedColumn> encodedColumns,
      OptionalInt indexBase,
      Roles roles) {
    this.names = names;
    this.positions = positions;
    this.encodedColumns = encodedColumns;
    this.indexBase = indexBase;
    this.roles = roles;
  }

  /**
   * Returns the schema of features with the given names.
   *
   * @throws IllegalArgumentException if a name is repeated
   */
  public static Schema named(List<String> featureNames) {
    List<String> names = List.copyOf(featureNames);
    Map<String, Integer> positions = new HashMap<>(2 * names.size());
    for (String name : names) {
      if (positions.put(name, positions.size()) != null) {
        throw new IllegalArgumentException("two features are named '" + name + "'");
      }
    }
    return new Schema(names, positions, List.of(), OptionalInt.empty(), Roles.NONE);
  }

  /**
   * Returns the schema of a table's columns, in which each encoded one gives way to its indicators.
   *
   * @throws IllegalArgumentException if a name is repeated, or an encoded column is not among them
   */
  public static Schema encoding(List<String> columnNames, List<EncodedColumn> encodedColumns) {
    Map<String, List<String>> indicators = new HashMap<>();
    encodedColumns.forEach(encoded -> indicators.put(encoded.column(), encoded.featureNames()));
    List<String> features = new ArrayList<>(columnNames.size());
    for (String name : columnNames) {
      List<String> encoded = indicators.get(name);
      if (encoded == null) {
        features.add(name);
      } else {
        features.addAll(encoded);
      }
    }
    return named(features).withEncodedColumns(encodedColumns);
  }

  /** Returns the schema of features known by position, and named x0, x1 and so on. */
  public static Schema unnamed(int width) {
    return generated(width, OptionalInt.empty());
  }

  /**
   * Returns the schema of a sparse file whose indices count from 0 or from 1. Each feature is named
   * for its index in the file: the first is x0 or x1.
   */
  public static Schema indexed(int width, int indexBase) {
    if (indexBase != 0 && indexBase != 1) {
      throw new IllegalArgumentException("an index base is 0 or 1, not " + indexBase);
    }
    return generated(width, OptionalInt.of(indexBase));
  }

  private static Schema generated(int width, OptionalInt indexBase) {
    if (width < 0) {
      throw new IllegalArgumentException("a schema cannot have " + width + " features");
    }
    List<String> names = new GeneratedNames(indexBase.orElse(0), width);
    return new Schema(names, Map.of(), List.of(), indexBase, Roles.NONE);
  }

  /**
   * Returns this schema, recording which features are indicators of text columns.
   *
   * @throws IllegalArgumentException if an indicator is not among the features, or a column is
   *     encoded twice or is itself a feature
   */
  public Schema withEncodedColumns(List<EncodedColumn> encodedColumns) {
    Set<String> seen = new HashSet<>();
    for (EncodedColumn encoded : encodedColumns) {
      if (indexOf(encoded.column()) >= 0 || !seen.add(encoded.column())) {
        throw new IllegalArgumentException("column '" + encoded.column() + "' is used twice");
      }
      for (String name : encoded.featureNames()) {
        if (indexOf(name) < 0 || !seen.add(name)) {
          throw new IllegalArgumentException(
              "the indicator '" + name + "' needs a feature of its own");
        }
      }
    }
    return new Schema(names, positions, List.copyOf(encodedColumns), indexBase, roles);
  }

  /** Returns this schema, recording the name of the column that held the response. */
  public Schema withTarget(String column) {
    return withTargets(List.of(column));
  }

  /**
   * Returns this schema, recording the name of each response's column.
   *
   * @throws IllegalArgumentException if a name is repeated
   */
  public Schema withTargets(List<String> columns) {
    if (Set.copyOf(columns).size() < columns.size()) {
      throw new IllegalArgumentException("a target is named twice");
    }
    return with(new Roles(List.copyOf(columns), roles.offset, roles.event));
  }

  /** Returns this schema, recording the column that is added to the score. */
  public Schema withOffset(String column) {
    return with(new Roles(roles.targets, Objects.requireNonNull(column), roles.event));
  }

  /** Returns this schema, recording the column that tells events from censored times. */
  public Schema withEvent(String column) {
    return with(new Roles(roles.targets, roles.offset, Objects.requireNonNull(column)));
  }

  private Schema with(Roles changed) {
    return new Schema(names, positions, encodedColumns, indexBase, changed);
  }

  /** Returns the number of features. */
  public int width() {
    return names.size();
  }

  /** Returns the names of the features, in order. */
  public List<String> featureNames() {
    return names;
  }

  /** Returns the position of a feature, or -1 if there is none of that name, in constant time. */
  public int indexOf(String featureName) {
    return isNamed() ? positions.getOrDefault(featureName, -1) : names.indexOf(featureName);
  }

  /** Returns the names of the columns that the features were made of, before any was encoded. */
  public List<String> columnNames() {
    if (encodedColumns.isEmpty()) {
      return names;
    }
    Map<String, String> origins = new HashMap<>();
    for (EncodedColumn encoded : encodedColumns) {
      encoded.featureNames().forEach(feature -> origins.put(feature, encoded.column()));
    }
    return names.stream().map(name -> origins.getOrDefault(name, name)).distinct().toList();
  }

  /**
   * Returns the positions, in order, of the features that a name stands for: one feature, or all
   * the indicators of an encoded column, or none.
   */
  public int[] featuresOf(String name) {
    int feature = indexOf(name);
    if (feature >= 0) {
      return new int[] {feature};
    }
    return encodedColumns.stream()
        .filter(encoded -> encoded.column().equals(name))
        .flatMap(encoded -> encoded.featureNames().stream())
        .mapToInt(this::indexOf)
        .sorted()
        .toArray();
  }

  /** Returns whether the features have names of their own, rather than generated ones. */
  public boolean isNamed() {
    return !(names instanceof GeneratedNames);
  }

  /** Returns the text columns that were encoded as indicators. */
  public List<EncodedColumn> encodedColumns() {
    return encodedColumns;
  }

  /** Returns the index of the first feature, if the data came from a file of indexed entries. */
  public OptionalInt indexBase() {
    return indexBase;
  }

  /** Returns the name of the column that held the response, if there was just one. */
  public Optional<String> target() {
    return roles.targets.size() == 1 ? Optional.of(roles.targets.get(0)) : Optional.empty();
  }

  /** Returns the names of the columns that held the responses. */
  public List<String> targets() {
    return roles.targets;
  }

  /** Returns the name of the column of offsets, if there was one. */
  public Optional<String> offset() {
    return Optional.ofNullable(roles.offset);
  }

  /** Returns the name of the column of events, if there was one. */
  public Optional<String> event() {
    return Optional.ofNullable(roles.event);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Schema that
        && width() == that.width()
        && positions.equals(that.positions)
        && encodedColumns.equals(that.encodedColumns)
        && indexBase.equals(that.indexBase)
        && roles.equals(that.roles);
  }

  @Override
  public int hashCode() {
    return Objects.hash(width(), positions, encodedColumns, indexBase, roles);
  }

  @Override
  public String toString() {
    return "Schema["
        + width()
        + " features"
        + target().map(name -> ", target " + name).orElse("")
        + "]";
  }
}
