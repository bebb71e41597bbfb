package io.smal.internal.spark;

import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** One row that counts. */
record Example(Vector features, double label, double weight, double offset) {
  /**
   * Reads the features, label, weight and any offset, or nothing if the weight is zero.
   *
   * @throws IllegalArgumentException saying what the row has that no row may have
   */
  static @Nullable Example read(Row row, Labelling labelling) {
    double weight = number(row, 2, "weight");
    if (weight < 0) {
      throw new IllegalArgumentException("has the negative weight " + weight);
    }
    if (weight == 0) {
      return null;
    }
    double label = number(row, 1, "label");
    if (labelling.hasClasses() && label != 0 && label != 1) {
      throw new IllegalArgumentException("has the label " + label + ", but classes are 0 and 1");
    }
    if (labelling.kind() == Labelling.Kind.COUNTS && label < 0) {
      throw new IllegalArgumentException("has the label " + label + ", but a count is at least 0");
    }
    return new Example(features(row), label, weight, row.size() > 3 ? number(row, 3, "offset") : 0);
  }

  private static double number(Row row, int column, String name) {
    if (row.isNullAt(column) || !Double.isFinite(row.getDouble(column))) {
      throw new IllegalArgumentException("has the " + name + " " + row.get(column));
    }
    return row.getDouble(column);
  }

  private static Vector features(Row row) {
    if (!(row.get(0) instanceof Vector features) || features.size() == 0) {
      throw new IllegalArgumentException("has no features");
    }
    double[] values = stored(features);
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        int feature = features instanceof SparseVector sparse ? sparse.indices()[k] : k;
        throw new IllegalArgumentException("has " + values[k] + " at feature index " + feature);
      }
    }
    return features;
  }

  private static double[] stored(Vector features) {
    return features instanceof SparseVector sparse ? sparse.values() : features.toArray();
  }

  /**
   * Returns a size whose sum tells one set of rows from another. Roots keep any value from ruling.
   */
  double checksum() {
    double sum = 1 + Math.sqrt(weight) + Math.sqrt(Math.abs(label)) + Math.sqrt(Math.abs(offset));
    for (double value : stored(features)) {
      sum += Math.sqrt(Math.abs(value));
    }
    return sum;
  }
}
