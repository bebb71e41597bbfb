package io.smal.spark;

import io.smal.data.Schema;
import io.smal.model.LinearModel;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** What a model has learnt. The account of how it did so stays on the driver, and is not saved. */
final class Fit implements Serializable {
  private static final long serialVersionUID = 1;

  final Vector coefficients;
  final double intercept;

  /** One for each feature, or none. */
  final String[] featureNames;

  final transient @Nullable LinearModel withSummary;
  final transient int jobs;

  Fit(
      Vector coefficients,
      double intercept,
      String[] featureNames,
      @Nullable LinearModel withSummary,
      int jobs) {
    this.coefficients = Vectors.dense(coefficients.toArray());
    this.intercept = intercept;
    this.featureNames = featureNames;
    this.withSummary = withSummary;
    this.jobs = jobs;
  }

  static Schema schema(String[] featureNames, int width, String label, String offset) {
    Schema schema =
        (featureNames.length > 0 ? Schema.named(List.of(featureNames)) : Schema.unnamed(width))
            .withTarget(label);
    return offset.isEmpty() ? schema : schema.withOffset(offset);
  }

  LinearModel linearModel(String label, String offset) {
    return withSummary != null
        ? withSummary
        : LinearModel.of(
            schema(featureNames, coefficients.size(), label, offset),
            coefficients.toArray(),
            intercept);
  }

  double score(Vector features) {
    if (features.size() != coefficients.size()) {
      throw new IllegalArgumentException(
          "a row has " + features.size() + " features, but the model has " + coefficients.size());
    }
    return features.dot(coefficients) + intercept;
  }
}
