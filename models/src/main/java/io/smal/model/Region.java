package io.smal.model;

import io.smal.Constraint;
import io.smal.Domain;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.data.Schema;
import java.util.Optional;
import java.util.stream.IntStream;

/** The bounds and the sum, which are in the units of the data, as constraints on the variables. */
final class Region {
  private final double[] scales;
  private final double[] lower;
  private final double[] upper;
  private final double[] scaledLower;
  private final double[] scaledUpper;
  private final double total;
  private final Domain box;
  private final Optional<Constraint> sum;

  /** Coefficient j is {@code scales[j]} times variable j. */
  Region(Options options, Schema schema, double[] scales) {
    this.scales = scales;
    lower = expand(options.lower, "lower bounds", scales.length);
    upper = expand(options.upper, "upper bounds", scales.length);
    scaledLower = new double[scales.length];
    scaledUpper = new double[scales.length];
    boolean shared = options.lower.length == 1 && options.upper.length == 1;
    for (int j = 0; j < scales.length; j++) {
      // The difference is NaN for two equal infinities, too.
      if (!(upper[j] - lower[j] >= 0)) {
        throw new IllegalArgumentException(
            "no value lies between the lower bound "
                + Names.of(lower[j])
                + " and the upper bound "
                + Names.of(upper[j])
                + (shared ? "" : " of '" + schema.featureNames().get(j) + "'"));
      }
      scaledLower[j] = lower[j] / scales[j];
      scaledUpper[j] = upper[j] / scales[j];
    }
    box = Domain.box(scaledLower, scaledUpper);
    total = options.sum.orElse(0);
    sum =
        options.sum.isPresent()
            ? Optional.of(Operator.row(scales).plus(-total).equalToZero())
            : Optional.empty();
  }

  private static double[] expand(double[] bounds, String name, int features) {
    if (bounds.length == 1) {
      return Vectors.filled(features, bounds[0]);
    }
    Require.count(bounds.length, name, features, "features");
    return bounds;
  }

  double[] scales() {
    return scales;
  }

  Problem confine(Problem problem) {
    return sum.map(row -> problem.subjectTo(Options.SUM, row)).orElse(problem).within(box);
  }

  boolean holdsZero() {
    return total == 0
        && IntStream.range(0, lower.length).allMatch(j -> lower[j] <= 0 && 0 <= upper[j]);
  }

  long unbounded() {
    return IntStream.range(0, lower.length)
        .filter(j -> Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]))
        .count();
  }

  /** Undoes the scaling. A variable on its bound gives exactly that bound. */
  double[] coefficients(double[] point) {
    double[] coefficients = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      coefficients[j] =
          point[j] == scaledLower[j]
              ? lower[j]
              : point[j] == scaledUpper[j] ? upper[j] : scales[j] * point[j];
    }
    return coefficients;
  }
}
