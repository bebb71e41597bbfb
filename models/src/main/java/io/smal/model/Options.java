package io.smal.model;

import io.smal.Solver;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.constraint.Limits;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What every linear estimator can be told. A copy is changed once, before anyone else sees it. */
final class Options {
  /** The names of the constraints that are not budgets. */
  static final String SUM = Limits.SUM;

  static final String ALPHA = "alpha";
  static final String LIMIT = "limit";
  static final String RETURN = "return";
  static final String TURNOVER = "turnover";

  List<Regularizer> regularizers = List.of();

  /** One bound for all coefficients, or one for each. */
  double[] lower = {Double.NEGATIVE_INFINITY};

  double[] upper = {Double.POSITIVE_INFINITY};

  /** Bounds by feature name, which take the place of those above. */
  Map<String, Double> namedLower = Map.of();

  Map<String, Double> namedUpper = Map.of();
  OptionalDouble sum = OptionalDouble.empty();
  List<LinearConstraint> constraints = List.of();
  boolean intercept = true;
  boolean standardize;
  Solver solver = Solver.defaults();

  Options with(Consumer<Options> change) {
    Options copy = new Options();
    copy.regularizers = regularizers;
    copy.lower = lower;
    copy.upper = upper;
    copy.namedLower = namedLower;
    copy.namedUpper = namedUpper;
    copy.sum = sum;
    copy.constraints = constraints;
    copy.intercept = intercept;
    copy.standardize = standardize;
    copy.solver = solver;
    change.accept(copy);
    copy.requireDistinctNames();
    return copy;
  }

  Limits limits() {
    List<Limits.Row> rows =
        constraints.stream()
            .map(row -> new Limits.Row(row.name(), row.factors(), row.lower(), row.upper()))
            .toList();
    return new Limits(lower, upper, namedLower, namedUpper, sum, rows);
  }

  /** A summary has one multiplier under each name. */
  private void requireDistinctNames() {
    Set<String> taken = new HashSet<>(List.of(ALPHA, LIMIT, RETURN, TURNOVER));
    sum.ifPresent(unused -> taken.add(SUM));
    regularizers.forEach(held -> taken.add(held.measure().name()));
    for (LinearConstraint constraint : constraints) {
      Require.that(
          taken.add(constraint.name()),
          "the name '" + constraint.name() + "' is taken; give the linear constraint another");
    }
  }

  /** Returns these options with one more budget or penalty, at the end. */
  Options plus(Regularizer added) {
    String name = added.measure().name();
    Require.that(
        !List.of(SUM, ALPHA, LIMIT).contains(name), "a measure cannot be named '" + name + "'");
    for (Regularizer held : regularizers) {
      Require.that(
          held.role() != added.role() || !held.measure().name().equals(name),
          "the " + name + " " + added.role() + " is given twice");
    }
    List<Regularizer> all = Stream.concat(regularizers.stream(), Stream.of(added)).toList();
    return with(options -> options.regularizers = all);
  }
}
