package io.smal.cli.findings;

import io.smal.data.DataSet;
import io.smal.model.Standardization;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The scale on which coefficients are drawn: that on which the measures read them.
 *
 * @param label what an axis calls the values
 * @param scales gives each column's factor, or none; it is asked only for a report
 */
public record Effects(String label, Supplier<double[]> scales) {
  public static final Effects RAW = new Effects("value", () -> new double[0]);

  public static Effects standardized(DataSet data) {
    return new Effects("effect of one standard deviation", () -> Standardization.of(data).scales());
  }

  /** Returns the factor of each of so many columns. */
  double[] factors(int columns) {
    double[] given = scales.get();
    double[] factors = new double[columns];
    Arrays.setAll(factors, j -> given.length == 0 ? 1 : given[j]);
    return factors;
  }

  Coefficients of(Coefficients raw) {
    double[] scaled = factors(raw.values().length);
    Arrays.setAll(scaled, j -> scaled[j] * raw.values()[j]);
    return new Coefficients(raw.names(), scaled);
  }
}
