package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;

/**
 * The sum over rows of {@code m log m - y log y - u (1 + level)}, where the mean {@code m = u + y}
 * is at least zero.
 */
record PoissonConjugate(Poisson atom) implements Conjugate {
  /** Covers a few roundings of each term, and of the dual that it is computed from. */
  private static final double ROUNDING = 8 * Rounding.UNIT;

  @Override
  public void project(double[] u) {
    for (int i = 0; i < u.length; i++) {
      boolean negligible = atom.counts[i] == 0 && u[i] < NEGLIGIBLE * Math.exp(atom.levels[i]);
      u[i] = negligible ? 0 : Math.max(u[i], -atom.counts[i]);
    }
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    double gauge = 0;
    for (int i = 0; i < u.length; i++) {
      double below = radii[i] - u[i];
      gauge = below <= 0 ? gauge : Math.max(gauge, below / atom.counts[i]);
    }
    return gauge;
  }

  /** A convex function is greatest at an end of an interval. */
  @Override
  public double value(double[] u, double[] radii, double[] weights, double scale) {
    CompensatedSum sum = new CompensatedSum();
    for (int i = 0; scale > 0 && i < u.length; i++) {
      double low = (u[i] - radii[i]) / scale;
      double high = (u[i] + radii[i]) / scale;
      sum.add(
          weights[i] * (low == high ? atMost(i, low) : Math.max(atMost(i, low), atMost(i, high))));
    }
    return scale * sum.value();
  }

  private double atMost(int row, double u) {
    double y = atom.counts[row];
    double mean = u + y;
    double logRatio = Math.abs(u) < y ? Math.log1p(u / y) : Math.log(mean) - atom.logCounts[row];
    double entropy = mean > 0 ? mean * logRatio : 0;
    double logs = 1 + Math.abs(atom.logCounts[row]) + Math.abs(atom.levels[row]);
    return entropy
        + u * (atom.logCounts[row] - atom.levels[row] - 1)
        + ROUNDING * (Math.abs(entropy) + Math.abs(u) * logs);
  }

  @Override
  public boolean endsAtZero() {
    return true;
  }

  @Override
  public boolean endsAtZero(int row) {
    return atom.counts[row] == 0;
  }

  /** The root of the loss's curvature, which makes a correction Newton's step. */
  @Override
  public double[] room(double[] u) {
    double[] room = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      room[i] = Math.sqrt(Math.max(u[i] + atom.counts[i], EDGE_ROOM * EDGE_ROOM * atom.counts[i]));
    }
    return room;
  }
}
