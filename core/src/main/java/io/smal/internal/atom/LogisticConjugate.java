package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;

/** The sum over rows of {@code u log u + (1 - u) log(1 - u)}, on [0, 1]. */
record LogisticConjugate() implements Conjugate {
  private static final Conjugate DOMAIN = new IntervalConjugate(0, 1);

  @Override
  public void project(double[] u) {
    for (int i = 0; i < u.length; i++) {
      u[i] = u[i] < NEGLIGIBLE ? 0 : Math.min(1, u[i]);
    }
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    return DOMAIN.gauge(u, radii);
  }

  /** A convex function is greatest at an end of an interval. */
  @Override
  public double value(double[] u, double[] radii, double[] weights, double scale) {
    CompensatedSum sum = new CompensatedSum();
    for (int i = 0; scale > 0 && i < u.length; i++) {
      double low = (u[i] - radii[i]) / scale;
      double high = (u[i] + radii[i]) / scale;
      double most = low == high ? at(low) : Math.max(at(low), at(high));
      sum.add(weights[i] * most);
    }
    return scale * sum.value();
  }

  private static double at(double u) {
    return u <= 0 || u >= 1 ? 0 : u * Math.log(u) + (1 - u) * Math.log1p(-u);
  }

  @Override
  public boolean endsAtZero() {
    return true;
  }

  /** The root of the loss's curvature, which makes a correction Newton's step. */
  @Override
  public double[] room(double[] u) {
    double[] room = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      room[i] = Math.sqrt(u[i] * Math.max(1 - u[i], EDGE_ROOM * EDGE_ROOM));
    }
    return room;
  }
}
