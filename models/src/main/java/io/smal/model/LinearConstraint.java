package io.smal.model;

import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Require;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Limits on a weighted sum of coefficients, in the units of the data. Equal limits fix the sum.
 *
 * <p>Its multiplier is how fast the objective falls as both limits rise. So it is positive where
 * the upper limit binds, and negative where the lower one does.
 *
 * @param name under which a fit reports its multiplier, or its part in a conflict
 * @param factors each coefficient's factor, by feature name; the others are 0
 * @param lower the least that the sum may be, or negative infinity
 * @param upper the most that the sum may be, or infinity
 */
public record LinearConstraint(
    String name, Map<String, Double> factors, double lower, double upper) {

  /** Copies the factors, and checks that there is one and that the limits admit a value. */
  public LinearConstraint {
    String subject = "constraint '" + name + "'";
    factors = Collections.unmodifiableMap(new LinkedHashMap<>(factors));
    factors.values().forEach(factor -> Require.finite("a factor of " + subject, factor));
    Require.that(
        factors.values().stream().anyMatch(factor -> factor != 0),
        subject + " needs a factor other than 0");
    // The difference is NaN for two equal infinities, too.
    Require.that(
        upper - lower >= 0,
        ("no value lies between the lower limit " + Names.of(lower))
            + (" and the upper limit " + Names.of(upper) + " of " + subject));
  }

  /** Returns the weighted sum of a model's coefficients. */
  public double value(LinearModel model) {
    return factors.entrySet().stream()
        .mapToDouble(factor -> factor.getValue() * model.coefficient(factor.getKey()))
        .sum();
  }
}
