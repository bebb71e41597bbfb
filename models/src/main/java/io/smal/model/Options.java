package io.smal.model;

import io.smal.Solver;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What every linear estimator can be told. A copy is changed once, before anyone else sees it. */
final class Options {
  /** The names of the constraints that are not budgets. */
  static final String SUM = "sum";

  static final String ALPHA = "alpha";
  static final String LIMIT = "limit";

  List<Regularizer> regularizers = List.of();

  /** One bound for all coefficients, or one for each. */
  double[] lower = {Double.NEGATIVE_INFINITY};

  double[] upper = {Double.POSITIVE_INFINITY};
  OptionalDouble sum = OptionalDouble.empty();
  boolean intercept = true;
  boolean standardize;
  Solver solver = Solver.defaults();

  Options with(Consumer<Options> change) {
    Options copy = new Options();
    copy.regularizers = regularizers;
    copy.lower = lower;
    copy.upper = upper;
    copy.sum = sum;
    copy.intercept = intercept;
    copy.standardize = standardize;
    copy.solver = solver;
    change.accept(copy);
    return copy;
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
