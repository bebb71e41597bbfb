package io.smal.model;

import io.smal.internal.model.common.Require;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A budget or a penalty to vary, for a path or for cross-validation. Its values always run from the
 * tightest to the loosest: budgets rise, and penalties fall.
 */
public final class Sweep {
  private final Measure measure;
  private final Role role;
  private final OptionalInt points;
  private final OptionalDouble depth;
  private final double[] values;

  private Sweep(
      Measure measure, Role role, OptionalInt points, OptionalDouble depth, double[] values) {
    this.measure = measure;
    this.role = role;
    this.points = points;
    this.depth = depth;
    this.values = values;
  }

  /** Returns the sweep of a measure in a role, over a range that is found from the data. */
  public static Sweep of(Measure measure, Role role) {
    return new Sweep(measure, role, OptionalInt.empty(), OptionalDouble.empty(), new double[0]);
  }

  /** Returns the sweep of a budget, from the least that can be met. */
  public static Sweep budget(Measure measure) {
    return of(measure, Role.BUDGET);
  }

  /** Returns the sweep of a penalty, from the least that holds its measure at the minimum. */
  public static Sweep penalty(Measure measure) {
    return of(measure, Role.PENALTY);
  }

  /** Sets the number of values in the range. The default is 100, or 10 in a grid of two sweeps. */
  public Sweep points(int count) {
    Require.atLeast("the number of points", 2, count);
    return new Sweep(measure, role, OptionalInt.of(count), depth, values);
  }

  /**
   * Sets how far the range goes: for the lasso, the last penalty over the first. The default is
   * 1e-4, or 1e-2 where the columns outnumber the distinct rows.
   */
  public Sweep depth(double ratio) {
    return new Sweep(
        measure, role, points, OptionalDouble.of(Require.share("the depth", ratio)), values);
  }

  /** Gives the values, in any order, in place of a range. */
  public Sweep values(double... settings) {
    Require.that(settings.length > 0, "a sweep needs at least one value");
    double direction = role == Role.BUDGET ? 1 : -1;
    double[] ordered =
        Arrays.stream(settings)
            .map(setting -> direction * (at(setting).setting() + 0.0))
            .sorted()
            .distinct()
            .map(Math::abs)
            .toArray();
    return new Sweep(measure, role, points, depth, ordered);
  }

  /** Returns the measure that is varied. */
  public Measure measure() {
    return measure;
  }

  /** Returns whether it is varied as a budget or as a penalty. */
  public Role role() {
    return role;
  }

  /** Returns whether the whole range is left to the data. */
  boolean isAutomatic() {
    return points.isEmpty() && depth.isEmpty() && values.length == 0;
  }

  /** Returns the sweep of 25 values after this one, which loosen it a hundredfold. */
  Sweep beyond(double last) {
    double factor = role == Role.BUDGET ? 100 : 0.01;
    return values(
        IntStream.rangeClosed(1, 25).mapToDouble(k -> last * Math.pow(factor, k / 25.0)).toArray());
  }

  Regularizer at(double setting) {
    return new Regularizer(measure, role, setting);
  }

  OptionalInt givenPoints() {
    return points;
  }

  OptionalDouble givenDepth() {
    return depth;
  }

  /** Returns the explicit values, or none. */
  double[] givenValues() {
    return values;
  }
}
