package io.smal.internal.atom;

import java.util.Arrays;
import java.util.Optional;

/**
 * The sum over rows of {@code exp(s) - y s + y log y - y}, half the deviance of a count y, where
 * {@code s = z + level}. A row's level is the log of a typical count, so that z = 0 is a sensible
 * start.
 */
public final class Poisson implements Atom {
  /**
   * Beyond this z the smoothing continues as a quadratic, so that a trial step cannot overflow. No
   * row of a fit has e^40 times the typical count.
   */
  private static final double LARGEST_EXPONENT = 40;

  final double[] counts;
  final double[] logCounts;
  final double[] levels;

  /** Takes counts that are at least zero, and a finite level for each. */
  public Poisson(double[] counts, double[] levels) {
    this.counts = counts;
    this.levels = levels;
    logCounts = Arrays.stream(counts).map(y -> y > 0 ? Math.log(y) : 0).toArray();
  }

  /** Returns the log of the mean count, or zero if all are zero. */
  public static double level(double[] counts) {
    double mean = Arrays.stream(counts).map(y -> y / counts.length).sum();
    return mean > 0 ? Math.log(mean) : 0;
  }

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    for (int i = from; i < to; i++) {
      double within = Math.min(z[i], LARGEST_EXPONENT);
      u[i] = Math.exp(within + levels[i]) * (1 + (z[i] - within)) - counts[i];
    }
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double value = 0;
    for (int i = 0; i < z.length; i++) {
      double mean = u[i] + counts[i];
      if (z[i] <= LARGEST_EXPONENT) {
        value += smoother.weights[i] * halfDeviance(i, z[i], mean);
      } else {
        double beyond = z[i] - LARGEST_EXPONENT;
        double continued = mean + mean / (1 + beyond) * beyond * beyond / 2;
        sums.exact += smoother.weights[i] * (Math.exp(z[i] + levels[i]) - continued);
        value += smoother.weights[i] * halfDeviance(i, z[i], continued);
      }
    }
    sums.addSmooth(value);
  }

  private double halfDeviance(int row, double z, double mean) {
    double y = counts[row];
    double logRatio = z + levels[row] - logCounts[row];
    // Near y, the terms would cancel but for a share of logRatio^2.
    return y > 0 && Math.abs(logRatio) < 0x1p-6
        ? y * (Math.expm1(logRatio) - logRatio)
        : mean - y - y * logRatio;
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    double[] diagonal = curvature.diagonal();
    for (int i = 0; i < z.length; i++) {
      double beyond = Math.max(0, z[i] - LARGEST_EXPONENT);
      diagonal[i] = smoother.weights[i] * (u[i] + counts[i]) / (1 + beyond);
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new PoissonConjugate(this));
  }

  @Override
  public boolean separable() {
    return true;
  }

  @Override
  public boolean holdsRowData() {
    return true;
  }

  @Override
  public boolean smooth() {
    return true;
  }

  /** The typical count. The best constant mean has a loss of about that much, or less. */
  @Override
  public double largestStart() {
    return Math.exp(Arrays.stream(levels).max().orElse(Double.POSITIVE_INFINITY));
  }

  @Override
  public double rowUnit() {
    return 1;
  }

  @Override
  public boolean nonnegative() {
    return true;
  }
}
