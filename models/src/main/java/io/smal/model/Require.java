package io.smal.model;

import io.smal.data.DataSet;

/** Checks of what a user supplies. */
final class Require {
  private Require() {}

  static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Returns a value that obeys a rule. */
  static double value(boolean obeys, String name, String rule, double value) {
    if (!obeys) {
      throw new IllegalArgumentException(name + " must be " + rule + ", not " + Names.of(value));
    }
    return value;
  }

  static double finite(String name, double value) {
    return value(Double.isFinite(value), name, "finite", value);
  }

  static double positive(String name, double value) {
    return value(Double.isFinite(value) && value > 0, name, "finite and positive", value);
  }

  static double nonnegative(String name, double value) {
    return value(Double.isFinite(value) && value >= 0, name, "finite and at least 0", value);
  }

  static double share(String name, double value) {
    return value(0 < value && value < 1, name, "strictly between 0 and 1", value);
  }

  static int atLeast(String name, int least, int value) {
    value(value >= least, name, "at least " + least, value);
    return value;
  }

  /** Refuses what only a regression can use. */
  static void plain(DataSet data) {
    that(!data.hasOffsets() && !data.hasEvents(), "only a regression takes offsets or events");
  }

  static void index(String name, int index, int size) {
    if (index < 0 || index >= size) {
      value(false, name, "from 0 to " + (size - 1), index);
    }
  }

  static void count(int actual, String things, int expected, String units) {
    that(
        actual == expected,
        "there are " + actual + " " + things + " for " + expected + " " + units);
  }
}
