package io.smal.internal.atom;

import java.util.Arrays;

/** The row-wise state of a smoothing. Row i is smoothed with {@code eta * etaProfile[i]}. */
public final class Smoother {
  public final double[] weights;
  public final double[] centre;
  public final double[] etaProfile;
  public double eta = 1;
  public Smoothing smoothing = Smoothing.CENTRED;

  public Smoother(double[] weights) {
    this.weights = weights;
    this.centre = new double[weights.length];
    this.etaProfile = new double[weights.length];
    Arrays.fill(etaProfile, 1);
  }

  double eta(int row) {
    return eta * etaProfile[row];
  }
}
