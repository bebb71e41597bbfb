package io.smal.internal.atom;

import java.util.Arrays;

/** A function that brings its own smoothing. It has no centre, so eta must go to zero. */
public record Smoothed(Exact exact, Smooth smoothing, boolean nonnegative) implements Atom {
  /** h(z). */
  public interface Exact {
    double at(double[] z);
  }

  /** h_eta(z), with its gradient written to u. */
  public interface Smooth {
    double at(double[] z, double eta, double[] u);
  }

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    Arrays.fill(u, 0);
    smoothing.at(z, smoother.eta(0), u);
    FiniteDifferences.requireFinite(u);
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double smoothed = smoothing.at(z, smoother.eta(0), new double[u.length]);
    double value = exact.at(z);
    FiniteDifferences.requireFinite(value, smoothed);
    if (smoothed > value + 1e-9 * (Math.abs(value) + smoother.eta(0))) {
      throw new IllegalArgumentException(
          "a smoothing must not exceed its function, but gave " + smoothed + " against " + value);
    }
    sums.exact += value;
    sums.smoothed += smoothed;
    sums.minorant += smoothed;
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    FiniteDifferences.curvature(this, smoother, z, u, curvature);
  }

  @Override
  public boolean differenced() {
    return true;
  }

  @Override
  public boolean centred() {
    return false;
  }
}
