package io.smal.internal.model.common;

import io.smal.data.Schema;
import java.util.function.IntUnaryOperator;

/** Finds a model's features among the columns of data. */
public final class Columns {
  private Columns() {}

  public static int of(Schema schema, String feature) {
    int column = schema.indexOf(feature);
    if (column < 0) {
      throw new IllegalArgumentException("there is no feature named '" + feature + "'");
    }
    return column;
  }

  /** Returns each feature's column: by name where both sides have names, and else by position. */
  public static IntUnaryOperator match(Schema model, Schema data) {
    if (!model.isNamed() || !data.isNamed()) {
      Require.count(data.width(), "columns", model.width(), "features of the model");
      return IntUnaryOperator.identity();
    }
    if (model.featureNames().equals(data.featureNames())) {
      return IntUnaryOperator.identity();
    }
    int[] columns = model.featureNames().stream().mapToInt(data::indexOf).toArray();
    int[] missing = Vectors.where(columns.length, j -> columns[j] < 0);
    if (missing.length > 0) {
      throw new IllegalArgumentException(
          "the data has no column '"
              + model.featureNames().get(missing[0])
              + "', which the model needs"
              + (missing.length > 1 ? "; " + missing.length + " are missing in all" : ""));
    }
    return feature -> columns[feature];
  }
}
