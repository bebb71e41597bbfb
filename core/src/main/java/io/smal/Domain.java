package io.smal;

import io.smal.internal.linalg.Maps;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A simple set that the variables must lie in. */
public final class Domain {
  private final int size;
  private final IntFunction<List<Constraint>> constraints;

  private Domain(int size, IntFunction<List<Constraint>> constraints) {
    this.size = size;
    this.constraints = constraints;
  }

  /** Returns the same bounds on every variable. Either may be infinite. */
  public static Domain box(double lower, double upper) {
    if (isEmpty(lower, upper)) {
      throw empty(lower, upper, "");
    }
    return new Domain(0, size -> bounds(filled(size, lower), filled(size, upper)));
  }

  /** Returns bounds on each of the first variables. Any may be infinite. */
  public static Domain box(double[] lower, double[] upper) {
    Checks.require(
        upper.length == lower.length,
        "the number of upper bounds",
        "" + lower.length,
        upper.length);
    for (int j = 0; j < lower.length; j++) {
      if (isEmpty(lower[j], upper[j])) {
        throw empty(lower[j], upper[j], ", the bounds of variable " + j);
      }
    }
    List<Constraint> bounds = bounds(lower, upper);
    return new Domain(lower.length, size -> bounds);
  }

  /** Returns the Euclidean ball around the origin. */
  public static Domain ball(double radius) {
    Constraint ball = Functions.l2().atMost(Checks.nonnegative("the radius", radius));
    return new Domain(0, size -> List.of(ball));
  }

  /** Returns the variables that are at least zero and sum to one. */
  public static Domain simplex() {
    return new Domain(
        0,
        size ->
            List.of(
                Operator.identity(size).atLeastZero(), Operator.sum(size).plus(-1).equalToZero()));
  }

  private static boolean isEmpty(double lower, double upper) {
    return !(lower <= upper
        && lower < Double.POSITIVE_INFINITY
        && upper > Double.NEGATIVE_INFINITY);
  }

  private static IllegalArgumentException empty(double lower, double upper, String place) {
    return new IllegalArgumentException(
        "no number lies between " + lower + " and " + upper + place);
  }

  private static double[] filled(int size, double value) {
    return DoubleStream.generate(() -> value).limit(size).toArray();
  }

  private static List<Constraint> bounds(double[] lower, double[] upper) {
    return Stream.concat(
            distances(lower).map(Operator::atLeastZero), distances(upper).map(Operator::atMostZero))
        .toList();
  }

  /** Returns x minus its finite bounds, if it has any. */
  private static Stream<Operator> distances(double[] bounds) {
    int[] finite =
        IntStream.range(0, bounds.length).filter(j -> Double.isFinite(bounds[j])).toArray();
    return finite.length == 0
        ? Stream.empty()
        : Stream.of(Operator.selection(bounds.length, finite).minus(Maps.pick(bounds, finite)));
  }

  int size() {
    return size;
  }

  List<Constraint> constraints(int variables) {
    return constraints.apply(variables);
  }
}
