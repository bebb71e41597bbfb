package io.smal.stress;

import java.util.HashMap;
import java.util.Map;

/** An affine function with exact coefficients. */
record LinearForm(Map<Integer, Dyadic> coefficients, Dyadic offset) {
  static LinearForm constant(double value) {
    return new LinearForm(Map.of(), Dyadic.of(value));
  }

  static LinearForm variable(int index) {
    return new LinearForm(Map.of(index, Dyadic.ONE), Dyadic.ZERO);
  }

  static LinearForm of(Row row) {
    Map<Integer, Dyadic> coefficients = new HashMap<>();
    for (int k = 0; k < row.indices().length; k++) {
      coefficients.put(row.indices()[k], Dyadic.of(row.values()[k]));
    }
    return new LinearForm(coefficients, Dyadic.of(row.offset()));
  }

  /** Returns {@code this + factor other}. */
  LinearForm plus(double factor, LinearForm other) {
    Map<Integer, Dyadic> sum = new HashMap<>(coefficients);
    other.coefficients.forEach((j, value) -> sum.merge(j, value.times(factor), Dyadic::plus));
    return new LinearForm(sum, offset.plus(other.offset.times(factor)));
  }

  LinearForm times(double factor) {
    return constant(0).plus(factor, this);
  }
}
