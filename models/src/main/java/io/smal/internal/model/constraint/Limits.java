package io.smal.internal.model.constraint;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The linear limits on coefficients, in the units of the data.
 *
 * @param lower one bound for all coefficients, or one for each, as {@code upper} is
 * @param namedLower bounds by feature name, which take the place of those, as {@code namedUpper} do
 */
public record Limits(
    double[] lower,
    double[] upper,
    Map<String, Double> namedLower,
    Map<String, Double> namedUpper,
    OptionalDouble sum,
    List<Row> rows) {
  /** The name of the constraint on the sum. */
  public static final String SUM = "sum";

  /** Limits on a weighted sum, whose factors go by feature name. */
  public record Row(String name, Map<String, Double> factors, double lower, double upper) {}
}
