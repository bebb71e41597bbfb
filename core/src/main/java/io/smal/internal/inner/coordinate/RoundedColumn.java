package io.smal.internal.inner.coordinate;

/**
 * The image of a unit step in one coefficient, in single precision. Sweeps read nothing else, and
 * are bound by memory, so half the bytes make them at least twice as fast.
 *
 * <p>The image is {@code length (values - along e)}, where e is the unit image of the intercept. A
 * dense column is centred before it is rounded, so its {@code along} is 0.
 *
 * @param rows the row of each value, or empty if there is a value for every row
 * @param curvature the image's squared length
 */
record RoundedColumn(float[] values, int[] rows, double length, double along, double curvature) {
  static final int[] EVERY_ROW = {};

  @SuppressWarnings("ReferenceEquality") // An empty sparse column has no rows either.
  boolean isDense() {
    return rows == EVERY_ROW;
  }

  /** Returns the product of a sparse column's values with a vector. */
  float gather(float[] v) {
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    int k = 0;
    for (; k + 3 < rows.length; k += 4) {
      first += values[k] * v[rows[k]];
      second += values[k + 1] * v[rows[k + 1]];
      third += values[k + 2] * v[rows[k + 2]];
      fourth += values[k + 3] * v[rows[k + 3]];
    }
    for (; k < rows.length; k++) {
      first += values[k] * v[rows[k]];
    }
    return (first + second) + (third + fourth);
  }

  /** {@code out += scale values}, for a sparse column. */
  void scatter(float scale, float[] out) {
    for (int k = 0; k < rows.length; k++) {
      out[rows[k]] += scale * values[k];
    }
  }
}
