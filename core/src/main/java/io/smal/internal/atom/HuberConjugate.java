package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;

/** The sum over rows of u^2 / 2, where each is at most delta in size. */
record HuberConjugate(double delta) implements Conjugate {
  @Override
  public void project(double[] u) {
    new IntervalConjugate(-delta, delta).project(u);
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    return new IntervalConjugate(-delta, delta).gauge(u, radii);
  }

  @Override
  public double value(double[] u, double[] radii, double[] weights, double scale) {
    CompensatedSum squares = new CompensatedSum();
    for (int i = 0; i < u.length; i++) {
      double size = Math.abs(u[i]) + radii[i];
      squares.add(weights[i] * size * size);
    }
    return squares.value() == 0 ? 0 : squares.value() / (2 * scale);
  }

  @Override
  public boolean surroundsZero() {
    return true;
  }

  /** Equal room makes a correction Newton's step. */
  @Override
  public double[] room(double[] u) {
    double typical = Conjugate.typical(u);
    double[] room = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      room[i] = Math.abs(u[i]) < delta ? typical : EDGE_ROOM * typical;
    }
    return room;
  }
}
