package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;

/**
 * A conjugate that is known at one point only: {@code h(z) >= <slope, z> - intercept}. It serves
 * any atom, and leaves its dual no room.
 */
public record Tangent(double[] slope, double intercept) implements Conjugate {
  /** Returns the minorant that a smoothing gives at z. */
  public static Tangent of(Atom atom, Smoother smoother, double[] z) {
    double[] u = new double[z.length];
    Values values = new Values();
    atom.gradient(smoother, z, u, 0, z.length);
    atom.addValues(smoother, z, u, values);
    CompensatedSum difference = new CompensatedSum();
    difference.add(values.minorant);
    for (int i = 0; i < z.length; i++) {
      double product = (atom.separable() ? smoother.weights[i] : 1) * u[i] * z[i];
      difference.add(-product);
      difference.widen(z.length * Rounding.UNIT * Math.abs(product));
    }
    return new Tangent(u, -difference.least());
  }

  @Override
  public void project(double[] u) {
    System.arraycopy(slope, 0, u, 0, u.length);
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    return 0;
  }

  @Override
  public double value(double[] u, double[] radii, double[] weights, double scale) {
    return scale * intercept;
  }
}
