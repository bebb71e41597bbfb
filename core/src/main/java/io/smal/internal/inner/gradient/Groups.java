package io.smal.internal.inner.gradient;

/**
 * Disjoint groups of variables, each with the norm {@code |scales * x|}.
 *
 * @param starts where each group starts among the members, and then where the last one ends
 */
record Groups(int[] starts, int[] members, double[] scales) {
  /**
   * Newton's method rises monotonically to the root, so this only ends a cycle of rounding errors.
   */
  private static final int MOST_ROUNDS = 50;

  /** The rounding error of a squared norm near one. */
  private static final double ROUNDING = 1e-15;

  static final Groups NONE = new Groups(new int[1], new int[0], new double[0]);

  int count() {
    return starts.length - 1;
  }

  double norm(int group, double[] x) {
    double squares = 0;
    for (int i = starts[group]; i < starts[group + 1]; i++) {
      double entry = scales[i] * x[members[i]];
      squares += entry * entry;
    }
    return Math.sqrt(squares);
  }

  double sumOfNorms(double[] x) {
    double sum = 0;
    for (int group = 0; group < count(); group++) {
      sum += norm(group, x);
    }
    return sum;
  }

  /**
   * Overwrites v with the minimiser of {@code sum curvatures (x - v)^2 / 2 + weight (sum of
   * norms)}, and writes the norms' subgradient u for each member.
   *
   * <p>With {@code t = |scales * x| / weight}, {@code u = curvatures v / (scales weight (1 + t
   * curvatures / scales^2))}, and t is the least value for which {@code |u| <= 1}.
   */
  void shrink(double[] curvatures, double weight, double[] v, double[] u) {
    for (int group = 0; group < count(); group++) {
      double t = 0;
      for (int round = 0; round < MOST_ROUNDS; round++) {
        double squares = 0;
        double fall = 0;
        for (int i = starts[group]; i < starts[group + 1]; i++) {
          double ratio = curvatures[members[i]] / (scales[i] * scales[i]);
          u[i] = ratio * scales[i] * v[members[i]] / (weight * (1 + t * ratio));
          squares += u[i] * u[i];
          fall += u[i] * u[i] * ratio / (1 + t * ratio);
        }
        if (squares <= 1 + ROUNDING) {
          break;
        }
        // Newton's method on 1 / |u|, which is concave and nearly linear in t.
        t += (Math.sqrt(squares) - 1) * squares / fall;
      }
      for (int i = starts[group]; i < starts[group + 1]; i++) {
        v[members[i]] = t * weight * u[i] / scales[i] + 0.0;
      }
    }
  }
}
