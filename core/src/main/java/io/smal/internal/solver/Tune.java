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
      LEAST = get("least", 1e-6), FLOOR = get("floor", 1e-20), C = get("c", 0.1), M = get("m", 1), BIG = get("big", 0.3), SMALL = get("small", 0.01), UP = get("up", 4), DOWN = get("down", 0.5), NOISE = get("noise", 1e-26), ENOUGH = get("enough", 1e-3), EASYN = get("easyn", 15), MAXN = get("maxn", 60),
      EASE = get("ease", 0.8), SOFT = get("soft", 30), STILL = get("still", 1e-18),
      SHRINK = get("shrink", 0.5);
  static final boolean TRACE = Boolean.getBoolean("trace");
}
