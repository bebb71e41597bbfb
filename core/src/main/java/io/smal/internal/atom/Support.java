package io.smal.internal.atom;

import java.util.Arrays;
import java.util.function.Consumer;

/** The support function of a bounded convex set U that is known by its projection. */
public record Support(Smoothed.Exact exact, Consumer<double[]> projection, boolean nonnegative)
    implements Atom {
  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    Arrays.setAll(u, i -> smoother.centre[i] + z[i] / smoother.eta(i));
    projection.accept(u);
    FiniteDifferences.requireFinite(u);
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double value = exact.at(z);
    FiniteDifferences.requireFinite(value);
    // Otherwise the value and the projection speak of different sets, and the bound would be false.
    double product = 0;
    double size = 0;
    for (int i = 0; i < z.length; i++) {
      product += u[i] * z[i];
      size += Math.abs(u[i] * z[i]);
    }
    if (product > value + 1e-4 * size) {
      throw new IllegalArgumentException(
          "a support function must be at least <u, z> for each u that it projects to, but gave "
              + value
              + " against "
              + product);
    }
    sums.addCentred(value, smoother, z, u);
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    FiniteDifferences.curvature(this, smoother, z, u, curvature);
  }

  @Override
  public boolean differenced() {
    return true;
  }
}
