package io.smal.model;

import io.smal.internal.model.common.Require;

/** A measure in its role, with the budget or the penalty's factor. */
record Regularizer(Measure measure, Role role, double setting) {
  Regularizer {
    Require.nonnegative("the " + measure + " " + role, setting);
  }

  Regularizer at(double value) {
    return new Regularizer(measure, role, value);
  }
}
