package io.smal.spark;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.jdk.javaapi.CollectionConverters;

/** Checks and reads the columns of a data frame's schema. */
final class Columns {
  static final DataType VECTOR = SQLDataTypes.VectorType();

  private Columns() {}

  static void requireNumbers(StructType schema, String param, String column) {
    require(schema, param, column, "numbers", type -> type instanceof NumericType);
  }

  static void requireVectors(StructType schema, String param, String column) {
    require(schema, param, column, "vectors", VECTOR::equals);
  }

  private static void require(
      StructType schema, String param, String column, String wanted, Predicate<DataType> test) {
    DataType type = resolve(schema, param, column).field().dataType();
    if (!test.test(type)) {
      throw new IllegalArgumentException(
          "%s '%s' must hold %s, not %s".formatted(param, column, wanted, type.simpleString()));
    }
  }

  static StructType add(StructType schema, String column, DataType type) {
    // Spark would replace a column that it takes for the same.
    if (Arrays.stream(schema.fieldNames()).anyMatch(name -> isSame(name, column))) {
      throw new IllegalArgumentException("the output column '" + column + "' already exists");
    }
    return schema.add(column, type);
  }

  /** Returns a stage's offsets, which are zero if it names no column. */
  static Column offsets(SmalParams<?> stage, StructType schema) {
    return stage.getOffsetCol().isEmpty()
        ? functions.lit(0.0)
        : resolve(schema, stage.offsetCol().name(), stage.getOffsetCol())
            .column()
            .cast(DataTypes.DoubleType);
  }

  /** A column or a field within one, with the names that lead to it. */
  record Resolved(List<String> path, StructField field) {
    Column column() {
      return functions.col(
          path.stream().map(name -> "`" + name.replace("`", "``") + "`").collect(joining(".")));
    }
  }

  /**
   * Finds a column as MLlib does: dots select fields, backquotes protect dots, and letter case
   * counts only under spark.sql.caseSensitive. A column whose own name has a dot needs no quotes.
   */
  static Resolved resolve(StructType schema, String param, String column) {
    boolean literal = Arrays.stream(schema.fieldNames()).anyMatch(name -> isSame(name, column));
    List<String> path = literal ? List.of(column) : parts(param, column);
    StructField field = DataTypes.createStructField("", schema, false);
    for (String part : path) {
      StructField[] fields =
          field.dataType() instanceof StructType struct ? struct.fields() : new StructField[0];
      List<StructField> matches =
          Arrays.stream(fields).filter(each -> isSame(each.name(), part)).toList();
      if (matches.size() > 1) {
        throw new IllegalArgumentException(
            "%s is '%s', which could be any of: %s".formatted(param, column, names(matches)));
      }
      if (matches.isEmpty()) {
        String where = field.name().isEmpty() ? "columns" : "fields of '" + field.name() + "'";
        throw new IllegalArgumentException(
            "%s is '%s', which is not among the %s: %s"
                .formatted(
                    param, column, where, fields.length == 0 ? "none" : names(List.of(fields))));
      }
      field = matches.get(0);
    }
    return new Resolved(path, field);
  }

  private static List<String> parts(String param, String column) {
    try {
      return column.isEmpty()
          ? List.of("")
          : CollectionConverters.asJava(UnresolvedAttribute.parseAttributeName(column));
    } catch (Exception e) { // Scala declares no checked exception.
      throw new IllegalArgumentException(
          "%s is '%s', which has a stray dot or backquote".formatted(param, column), e);
    }
  }

  private static boolean isSame(String name, String other) {
    return SQLConf.get().caseSensitiveAnalysis()
        ? name.equals(other)
        : name.equalsIgnoreCase(other);
  }

  private static String names(List<StructField> fields) {
    return fields.stream().map(StructField::name).collect(joining(", "));
  }

  /** Returns the names in a vector column's metadata, or none unless each feature has its own. */
  static String[] featureNames(StructField features, int width) {
    scala.Option<Attribute[]> attributes = AttributeGroup.fromStructField(features).attributes();
    String[] names =
        Arrays.stream(attributes.isDefined() ? attributes.get() : new Attribute[0])
            .filter(attribute -> attribute.name().isDefined())
            .map(attribute -> attribute.name().get())
            .distinct()
            .toArray(String[]::new);
    return names.length == width ? names : new String[0];
  }
}
