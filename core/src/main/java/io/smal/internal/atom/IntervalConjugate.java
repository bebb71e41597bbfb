package io.smal.internal.atom;

import io.smal.internal.linalg.Rounding;
import java.util.Arrays;

/** Zero where each row lies in the interval. */
record IntervalConjugate(double lower, double upper) implements Conjugate {
  @Override
  public void project(double[] u) {
    for (int i = 0; i < u.length; i++) {
      u[i] = u[i] < lower ? lower : u[i] > upper ? upper : u[i];
    }
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    double most = 0;
    double least = 0;
    for (int i = 0; i < u.length; i++) {
      most = Math.max(most, u[i] + radii[i]);
      least = Math.min(least, u[i] - radii[i]);
    }
    if (lower == upper) {
      // A linear function has no edge to pass, but its rows must keep one sign and move together.
      boolean together =
          u.length == 0
              || Arrays.stream(u).min().orElseThrow()
                  >= (1 - 8 * Rounding.UNIT) * Arrays.stream(u).max().orElseThrow();
      return least == 0 && together ? 0 : Double.POSITIVE_INFINITY;
    }
    return Math.max(most == 0 ? 0 : most / upper, least == 0 ? 0 : -least / Math.abs(lower));
  }

  /** Only a linear function is asked, and all its rows have the same dual. */
  @Override
  public double scale(double[] u) {
    return u.length == 0 ? 1 : u[0] / upper;
  }

  @Override
  public boolean surroundsZero() {
    return lower < 0 && 0 < upper;
  }

  @Override
  public boolean endsAtZero() {
    return lower == 0 || upper == 0;
  }

  @Override
  public double[] room(double[] u) {
    double[] room = slack(u);
    double typical = Double.isInfinite(Math.min(-lower, upper)) ? Conjugate.typical(u) : 0;
    for (int i = 0; lower < upper && i < u.length; i++) {
      double size = Math.abs(u[i]);
      room[i] =
          Double.isInfinite(room[i])
              ? Math.max(size, typical)
              : Math.max(room[i], EDGE_ROOM * size);
    }
    return room;
  }

  @Override
  public double[] slack(double[] u) {
    double[] slack = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      slack[i] = u[i] - lower < upper - u[i] ? u[i] - lower : upper - u[i];
    }
    return slack;
  }
}
