package io.smal;

import io.smal.internal.problem.TermDefinition;

/**
 * A limit on a convex function, from {@link ConvexFunction#atMost}, or linear equalities or
 * inequalities, from {@link Operator#equalToZero} and its like.
 */
public final class Constraint {
  private final ConvexFunction function;
  private final double limit;
  private final boolean rowwise;

  private Constraint(ConvexFunction function, double limit, boolean rowwise) {
    this.function = function;
    this.limit = limit;
    this.rowwise = rowwise;
  }

  static Constraint level(ConvexFunction function, double limit) {
    return new Constraint(function, limit, false);
  }

  static Constraint rows(TermDefinition indicator) {
    return new Constraint(ConvexFunction.internal(indicator), 0, true);
  }

  ConvexFunction function() {
    return function;
  }

  double limit() {
    return limit;
  }

  /** Returns whether the function is an indicator, with a multiplier for each row. */
  boolean rowwise() {
    return rowwise;
  }
}
