package io.smal.internal.inner.coordinate;

/** A convex quadratic of at most two variables, {@code v'Qv / 2 + b'v}, given as rows [Q b]. */
final class BoxQuadratic {
  /** Q counts as singular if its determinant is below this share of its diagonal's product. */
  private static final double SINGULAR = 1e-12;

  private BoxQuadratic() {}

  /** Returns its minimiser between finite lower bounds and upper ones. */
  static double[] minimiser(double[][] rows, double[] low, double[] high) {
    double[] v = low.clone();
    if (v.length == 2) {
      double determinant = rows[0][0] * rows[1][1] - rows[0][1] * rows[0][1];
      double free = (rows[0][1] * rows[1][2] - rows[1][1] * rows[0][2]) / determinant;
      boolean singular = determinant <= SINGULAR * rows[0][0] * rows[1][1];
      v[0] = singular ? onLowerEdges(rows, low, high) : Math.max(low[0], Math.min(high[0], free));
      // From the clamped free minimiser, turns at each variable reach the right edge and corner.
      minimiseIn(1, v, rows, low, high);
    }
    for (int b = 0; b < v.length; b++) {
      minimiseIn(b, v, rows, low, high);
    }
    return v;
  }

  /** Returns the first variable of the best point at which one is at its lower bound. */
  private static double onLowerEdges(double[][] rows, double[] low, double[] high) {
    double[] v = low.clone();
    minimiseIn(0, v, rows, low, high);
    double slopeOfSecond = rows[1][0] * v[0] + rows[1][1] * v[1] + rows[1][2];
    return slopeOfSecond >= 0 ? v[0] : low[0];
  }

  private static void minimiseIn(int b, double[] v, double[][] rows, double[] low, double[] high) {
    double slope = rows[b][v.length] + (v.length == 2 ? rows[b][1 - b] * v[1 - b] : 0);
    v[b] = rows[b][b] > 0 ? Math.max(low[b], Math.min(high[b], -slope / rows[b][b])) : low[b];
  }
}
