package io.smal.internal.prox;

/**
 * Disjoint groups of variables, each with the norm {@code |scales * x|}.
 *
 * @param starts where each group starts among the members, and then where the last one ends
 */
record Groups(int[] starts, int[] members, double[] scales) {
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
   * Overwrites v with the minimiser of {@code sum heights (x - v)^2 / 2 + weight (sum of norms)},
   * and writes the norms' subgradient u for each member.
   *
   * <p>With {@code t = |scales * x| / weight}, {@code u = heights v / (scales weight (1 + t heights
   * / scales^2))}, and t is the least value for which {@code |u| <= 1}.
   */
  void shrink(double[] heights, double weight, double[] v, double[] u) {
    for (int group = 0; group < count(); group++) {
      double t = 0;
      for (int round = 0; round < 50; round++) {
        double squares = 0;
        double fall = 0;
        for (int i = starts[group]; i < starts[group + 1]; i++) {
          double ratio = heights[members[i]] / (scales[i] * scales[i]);
          u[i] = ratio * scales[i] * v[members[i]] / (weight * (1 + t * ratio));
          squares += u[i] * u[i];
          fall += u[i] * u[i] * ratio / (1 + t * ratio);
        }
        if (squares <= 1 + 1e-15) {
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
