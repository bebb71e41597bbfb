package io.smal.internal.solver;

final class Tune {
  static double get(String name, double value) {
    return Double.parseDouble(System.getProperty(name, "" + value));
  }

  static final double THETA = get("theta", 0.01),
      BSHARE = get("bshare", 0.9),
      LAG = get("lag", 0.1),
      EASY = get("easy", 100),
      HARD = get("hard", 1000),
      SHRINK = get("shrink", 0.5);
  static final boolean TRACE = Boolean.getBoolean("trace");
}
