package io.smal.spark;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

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
    if (!List.of(schema.fieldNames()).contains(column)) {
      throw new IllegalArgumentException(
          "%s is '%s', which is not among the columns: %s"
              .formatted(param, column, String.join(", ", schema.fieldNames())));
    }
    DataType type = schema.apply(column).dataType();
    if (!test.test(type)) {
      throw new IllegalArgumentException(
          "%s '%s' must hold %s, not %s".formatted(param, column, wanted, type.simpleString()));
    }
  }

  static StructType add(StructType schema, String column, DataType type) {
    // Spark would replace a column whose name differs only in case.
    if (Arrays.stream(schema.fieldNames()).anyMatch(column::equalsIgnoreCase)) {
      throw new IllegalArgumentException("the output column '" + column + "' already exists");
    }
    return schema.add(column, type);
  }

  /** Quotes a name, so that a dot in it does not select a field. */
  static String quoted(String column) {
    return "`" + column.replace("`", "``") + "`";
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
