package io.smal.internal.model.constraint;

import io.smal.Domain;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import io.smal.data.Schema;
import io.smal.internal.model.common.Columns;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The bounds, the sum and the linear constraints, turned from the data's units to the variables'.
 */
public final class Region {
  private final Limits limits;
  private final Schema schema;
  private final double[] scales;
  private final double[] lower;
  private final double[] upper;
  private final double[] scaledLower;
  private final double[] scaledUpper;
  private final double total;
  private final Domain box;
  private final List<LinearRow> rows;
  private final List<Restriction> linear = new ArrayList<>();

  /** A coefficient is its feature's scale times its variable. Each output is confined alike. */
  public Region(Limits limits, Schema schema, double[] ofFeatures, int outputs) {
    this.limits = limits;
    this.schema = schema;
    scales = Vectors.repeat(ofFeatures, outputs);
    lower =
        Vectors.repeat(
            expand(limits.lower(), limits.namedLower(), "lower bounds", schema), outputs);
    upper =
        Vectors.repeat(
            expand(limits.upper(), limits.namedUpper(), "upper bounds", schema), outputs);
    scaledLower = new double[scales.length];
    scaledUpper = new double[scales.length];
    boolean shared =
        limits.lower().length == 1
            && limits.upper().length == 1
            && limits.namedLower().isEmpty()
            && limits.namedUpper().isEmpty();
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
    total = limits.sum().orElse(0);
    if (limits.sum().isPresent()) {
      Operator sums =
          LinearRow.ofEachOutput(
              schema.width(), Vectors.where(schema.width(), j -> true), ofFeatures, outputs);
      linear.add(Restriction.of(Limits.SUM, sums.plus(-total).equalToZero()));
    }
    rows =
        limits.rows().stream().map(row -> new LinearRow(row, schema, ofFeatures, outputs)).toList();
    rows.forEach(row -> linear.add(row.restriction()));
  }

  private static double[] expand(
      double[] bounds, Map<String, Double> byFeature, String name, Schema schema) {
    double[] all = bounds.length == 1 ? Vectors.filled(schema.width(), bounds[0]) : bounds.clone();
    Require.count(all.length, name, schema.width(), "features");
    byFeature.forEach((feature, bound) -> all[Columns.of(schema, feature)] = bound);
    return all;
  }

  /** Returns each feature's scale. */
  public double[] scales() {
    return Arrays.copyOf(scales, schema.width());
  }

  public Problem confine(Problem problem) {
    return Restriction.impose(linear, problem).within(box);
  }

  /** Returns the same region in the parts that a conflict can name. */
  public List<Restriction> restrictions() {
    List<Restriction> all = new ArrayList<>(bounds(true));
    all.addAll(bounds(false));
    all.addAll(linear);
    return all;
  }

  /** Returns the shared bounds of one side as one restriction, and each named one alone. */
  private List<Restriction> bounds(boolean isLower) {
    String side = isLower ? "lower" : "upper";
    Set<String> named = (isLower ? limits.namedLower() : limits.namedUpper()).keySet();
    List<Restriction> all = new ArrayList<>();
    all.add(bounds(side + " bounds", isLower, j -> !named.contains(schema.featureNames().get(j))));
    for (String feature : named) {
      int column = Columns.of(schema, feature);
      all.add(bounds(side + " bound of " + feature, isLower, j -> j == column));
    }
    return all;
  }

  private Restriction bounds(String name, boolean isLower, IntPredicate applies) {
    return new Restriction(
        name,
        problem -> {
          double[] low = Vectors.filled(scales.length, Double.NEGATIVE_INFINITY);
          double[] high = Vectors.filled(scales.length, Double.POSITIVE_INFINITY);
          for (int j : Vectors.where(scales.length, each -> applies.test(each % schema.width()))) {
            (isLower ? low : high)[j] = (isLower ? scaledLower : scaledUpper)[j];
          }
          return problem.within(Domain.box(low, high));
        });
  }

  /** Returns a solution's multipliers, with one for each linear constraint. */
  public Map<String, Double> multipliers(Solution solution) {
    Map<String, Double> multipliers = new LinkedHashMap<>(solution.multipliers());
    if (limits.sum().isPresent()) {
      multipliers.put(Limits.SUM, LinearRow.multiplier(solution, Limits.SUM));
    }
    rows.forEach(row -> row.mergeSides(solution, multipliers));
    return multipliers;
  }

  public boolean holdsZero() {
    return total == 0
        && rows.stream().allMatch(LinearRow::holdsZero)
        && IntStream.range(0, lower.length).allMatch(j -> lower[j] <= 0 && 0 <= upper[j]);
  }

  public long unbounded() {
    return IntStream.range(0, lower.length)
        .filter(j -> Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]))
        .count();
  }

  /** Undoes the scaling. A variable on its bound gives exactly that bound. */
  public double[] coefficients(double[] point) {
    double[] coefficients = new double[scales.length];
    for (int j = 0; j < scales.length; j++) {
      if (point[j] == 0) {
        continue;
      }
      coefficients[j] =
          point[j] == scaledLower[j]
              ? lower[j]
              : point[j] == scaledUpper[j] ? upper[j] : scales[j] * point[j];
    }
    return coefficients;
  }
}
