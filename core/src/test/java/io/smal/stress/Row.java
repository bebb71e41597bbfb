package io.smal.stress;

import java.util.Arrays;
import java.util.stream.IntStream;

/** An affine function of the variables, by its nonzero coefficients. */
record Row(int[] indices, double[] values, double offset) {
  static Row of(double[] coefficients, double offset) {
    int[] indices =
        IntStream.range(0, coefficients.length).filter(j -> coefficients[j] != 0).toArray();
    return new Row(
        indices, Arrays.stream(indices).mapToDouble(j -> coefficients[j]).toArray(), offset);
  }

  /** Returns a combination of consecutive variables. */
  static Row window(int first, double... values) {
    return new Row(IntStream.range(first, first + values.length).toArray(), values, 0);
  }

  Row withOffset(double offset) {
    return new Row(indices, values, offset);
  }

  Row negate() {
    return new Row(indices, Arrays.stream(values).map(value -> -value).toArray(), -offset);
  }

  Dyadic at(Dyadic[] x) {
    Dyadic sum = Dyadic.of(offset);
    for (int k = 0; k < indices.length; k++) {
      if (x[indices[k]].signum() != 0) {
        sum = sum.plus(x[indices[k]].times(values[k]));
      }
    }
    return sum;
  }

  double at(double[] x) {
    double sum = offset;
    for (int k = 0; k < indices.length; k++) {
      sum += values[k] * x[indices[k]];
    }
    return sum;
  }

  /** Returns the value if nothing cancelled. */
  double magnitude(double[] x) {
    double sum = Math.abs(offset);
    for (int k = 0; k < indices.length; k++) {
      sum += Math.abs(values[k] * x[indices[k]]);
    }
    return sum;
  }

  void addTo(double[] target, double factor) {
    for (int k = 0; k < indices.length; k++) {
      target[indices[k]] += factor * values[k];
    }
  }
}
