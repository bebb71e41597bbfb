package io.smal;

/** Checks of arguments, with messages that name them. */
final class Checks {
  private Checks() {}

  static void require(boolean condition, String name, String rule, Object value) {
    if (!condition) {
      throw new IllegalArgumentException(name + " must be " + rule + ", not " + value);
    }
  }

  static double finite(String name, double value) {
    require(Double.isFinite(value), name, "finite", value);
    return value;
  }

  static double positive(String name, double value) {
    require(Double.isFinite(value) && value > 0, name, "positive", value);
    return value;
  }

  static double nonnegative(String name, double value) {
    require(Double.isFinite(value) && value >= 0, name, "finite and at least 0", value);
    return value;
  }

  /** Returns a copy of finite values, of which there must be a given number. */
  static double[] finite(String name, double[] values, int length) {
    requireLength(name, values, length);
    requireFinite(name, values);
    return values.clone();
  }

  static void requireLength(String name, double[] values, int length) {
    require(values.length == length, "the number of " + name, "" + length, values.length);
  }

  static void requireFinite(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        finite(name + "[" + i + "]", values[i]);
      }
    }
  }

  /** Returns a copy of weights that are not negative. */
  static double[] weights(double[] weights) {
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] >= 0)) {
        nonnegative("weights[" + i + "]", weights[i]);
      }
    }
    return finite("weights", weights, weights.length);
  }
}
