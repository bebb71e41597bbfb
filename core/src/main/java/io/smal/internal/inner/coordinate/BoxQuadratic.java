package io.smal.internal.inner.coordinate;

/** A convex quadratic of at most two variables, {@code v'Qv / 2 + b'v}, given as rows [Q b]. */
final class BoxQuadratic {
  private BoxQuadratic() {}

  /** Returns its minimiser between finite lower bounds and upper ones. */
  static double[] minimiser(double[][] rows, double[] low, double[] high) {
    double[] v = low.clone();
    if (v.length == 2) {
      double determinant = rows[0][0] * rows[1][1] - rows[0][1] * rows[0][1];
      double free = (rows[0][1] * rows[1][2] - rows[1][1] * rows[0][2]) / determinant;
      v[0] = determinant > 0 ? Math.max(low[0], Math.min(high[0], free)) : low[0];
      // From the clamped free minimiser, turns at each variable reach the right edge and corner.
      minimiseIn(1, v, rows, low, high);
    }
    for (int b = 0; b < v.length; b++) {
      minimiseIn(b, v, rows, low, high);
    }
    return v;
  }

  private static void minimiseIn(int b, double[] v, double[][] rows, double[] low, double[] high) {
    double slope = rows[b][v.length] + (v.length == 2 ? rows[b][1 - b] * v[1 - b] : 0);
    v[b] = rows[b][b] > 0 ? Math.max(low[b], Math.min(high[b], -slope / rows[b][b])) : low[b];
  }
}
