package io.smal.model;

import io.smal.data.DataSet;
import io.smal.internal.model.column.Spreads;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.kernel.FeatureScaling;
import java.util.Arrays;

/**
 * What turns feature j into {@code (x_j - centre_j) / scale_j} before any kernel reads it. Nothing
 * is copied: do not change the arrays.
 *
 * @param centres one for each feature
 * @param scales one for each feature, all positive
 */
public record Standardization(double[] centres, double[] scales) {
  /** Checks that the parts fit together. */
  public Standardization {
    Require.count(scales.length, "scales", centres.length, "centres");
    Arrays.stream(centres).forEach(centre -> Require.finite("a centre", centre));
    Arrays.stream(scales).forEach(scale -> Require.positive("a scale", scale));
  }

  /** Returns the weighted means and standard deviations of the columns. */
  public static Standardization of(DataSet data) {
    return of(data, true);
  }

  /** Returns the weighted standard deviations, with the weighted means or with centres of 0. */
  static Standardization of(DataSet data, boolean centred) {
    double[] centres = new double[data.columns()];
    if (centred) {
      double total = Arrays.stream(data.weights()).sum();
      double[] shares = Arrays.stream(data.weights()).map(weight -> weight / total).toArray();
      centres = Vectors.combineRows(data.features(), shares);
    }
    return new Standardization(centres, Spreads.of(data));
  }

  FeatureScaling scaling() {
    return new FeatureScaling(centres, scales);
  }
}
