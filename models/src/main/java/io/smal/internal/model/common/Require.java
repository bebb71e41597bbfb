package io.smal.internal.model.common;

import io.smal.data.DataSet;

/** Checks of what a user supplies. */
public final class Require {
  private Require() {}

  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Returns a value that obeys a rule. */
  public static double value(boolean obeys, String name, String rule, double value) {
    if (!obeys) {
      throw new IllegalArgumentException(name + " must be " + rule + ", not " + Names.of(value));
    }
    return value;
  }

  public static double finite(String name, double value) {
    return value(Double.isFinite(value), name, "finite", value);
  }

  public static double positive(String name, double value) {
    return value(Double.isFinite(value) && value > 0, name, "finite and positive", value);
  }

  public static double nonnegative(String name, double value) {
    return value(Double.isFinite(value) && value >= 0, name, "finite and at least 0", value);
  }

  public static double share(String name, double value) {
    return value(0 < value && value < 1, name, "strictly between 0 and 1", value);
  }

  public static int atLeast(String name, int least, int value) {
    value(value >= least, name, "at least " + least, value);
    return value;
  }

  /** Refuses what only a regression can use. */
  public static void plain(DataSet data) {
    that(!data.hasOffsets() && !data.hasEvents(), "only a regression takes offsets or events");
  }

  public static void index(String name, int index, int size) {
    if (index < 0 || index >= size) {
      value(false, name, "from 0 to " + (size - 1), index);
    }
  }

  public static void count(int actual, String things, int expected, String units) {
    that(
        actual == expected,
        "there are " + actual + " " + things + " for " + expected + " " + units);
  }
}
