package io.smal.internal.atom;

import java.io.Serializable;

/** The values of an atom at a point z, where its smoothing has the gradient u. */
public final class Values implements Serializable {
  private static final long serialVersionUID = 1;

  /** h(z), with an indicator counted as zero. */
  public double exact;

  /** h_eta(z). */
  public double smoothed;

  /** The value at z of an affine function with slope u that lies below h everywhere. */
  public double minorant;

  /** How far re-centring would move: the sum of {@code eta |u - c|^2}. */
  public double move;

  /** How many rows of an interval or a simplex have u strictly between its limits. */
  public double curvedRows;

  public void clear() {
    exact = smoothed = minorant = move = curvedRows = 0;
  }

  public void add(double factor, Values other) {
    exact += factor * other.exact;
    smoothed += factor * other.smoothed;
    minorant += factor * other.minorant;
    move += factor * other.move;
    curvedRows += other.curvedRows;
  }

  /** Adds a function that is its own smoothing. */
  public void addSmooth(double value) {
    exact += value;
    smoothed += value;
    minorant += value;
  }

  /** Adds a function smoothed around a centre, given {@code <u, z>} and {@code eta |u - c|^2}. */
  void addCentred(double value, double product, double distance) {
    exact += value;
    minorant += product;
    smoothed += product - distance / 2;
    move += distance;
  }

  /** The same, from the rows themselves. */
  void addCentred(double value, Smoother smoother, double[] z, double[] u) {
    double product = 0;
    double distance = 0;
    for (int i = 0; i < z.length; i++) {
      product += u[i] * z[i];
      distance += smoother.eta(i) * (u[i] - smoother.centre[i]) * (u[i] - smoother.centre[i]);
    }
    addCentred(value, product, distance);
  }
}
