package io.smal.internal.atom;

import io.smal.internal.linalg.Maps;
import java.util.Optional;

/**
 * The sum over rows of {@code max(lower z, upper z)}: U is an interval.
 *
 * <p>[-1, 1] gives |z|, [0, 1] the hinge, and [1, 1] z itself. An infinite end forbids that sign of
 * z, so a half line is an inequality and the whole line an equality.
 */
public record Interval(double lower, double upper) implements Atom {
  public static final Interval ABSOLUTE = new Interval(-1, 1);
  public static final Interval HINGE = new Interval(0, 1);
  public static final Interval LINEAR = new Interval(1, 1);
  public static final Interval NONPOSITIVE = new Interval(0, Double.POSITIVE_INFINITY);
  public static final Interval NONNEGATIVE = new Interval(Double.NEGATIVE_INFINITY, 0);
  public static final Interval ZERO =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private static final double LOG_2 = Math.log(2);

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    if (aroundCentre(smoother)) {
      for (int i = from; i < to; i++) {
        u[i] = Math.min(upper, Math.max(lower, smoother.centre[i] + z[i] / smoother.eta(i)));
      }
      return;
    }
    for (int i = from; i < to; i++) {
      double t = z[i] / smoother.eta(i);
      double share =
          smoother.smoothing == Smoothing.SQRT
              ? (1 + t / Math.sqrt(1 + t * t)) / 2
              : Logistic.sigmoid(t);
      u[i] = lower + (upper - lower) * share;
    }
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double falling = indicator() ? 0 : lower;
    double rising = indicator() ? 0 : upper;
    double value = 0;
    double product = 0;
    double distance = 0;
    int inside = 0;
    for (int i = 0; i < z.length; i++) {
      double weight = smoother.weights[i];
      double step = u[i] - smoother.centre[i];
      value += weight * Math.max(falling * z[i], rising * z[i]);
      product += weight * u[i] * z[i];
      distance += weight * smoother.eta(i) * step * step;
      // Both differences are negative just inside. A branch here would often be mispredicted.
      long signs =
          Double.doubleToRawLongBits(lower - u[i] + 0.0)
              & Double.doubleToRawLongBits(u[i] - upper + 0.0);
      inside += (int) (signs >>> 63);
    }
    sums.curvedRows += inside;
    if (aroundCentre(smoother)) {
      sums.addCentred(value, product, distance);
      return;
    }
    sums.exact += value;
    sums.minorant += product;
    for (int i = 0; i < z.length; i++) {
      double t = z[i] / smoother.eta(i);
      double hinge =
          smoother.smoothing == Smoothing.SQRT
              ? (t + Math.sqrt(1 + t * t) - 1) / 2
              : Logistic.softplus(t) - LOG_2;
      sums.smoothed +=
          smoother.weights[i] * (lower * z[i] + (upper - lower) * smoother.eta(i) * hinge);
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new IntervalConjugate(lower, upper));
  }

  @Override
  public boolean robust() {
    return lower < upper && !indicator();
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    double[] diagonal = curvature.diagonal();
    for (int i = 0; i < z.length; i++) {
      if (lower < u[i] && u[i] < upper) {
        diagonal[i] = smoother.weights[i] / smoother.eta(i) * slope(smoother, u[i]);
      }
    }
  }

  /** The derivative of u in z / eta, from u itself. */
  private double slope(Smoother smoother, double u) {
    if (aroundCentre(smoother)) {
      return 1;
    }
    double share = (u - lower) / (upper - lower);
    double spread = share * (1 - share);
    return (upper - lower)
        * (smoother.smoothing == Smoothing.SQRT ? 4 * spread * Math.sqrt(spread) : spread);
  }

  private boolean aroundCentre(Smoother smoother) {
    return smoother.smoothing == Smoothing.CENTRED || indicator();
  }

  @Override
  public double excess(double z) {
    return Double.isInfinite(z > 0 ? upper : lower) ? Math.abs(z) : 0;
  }

  @Override
  public boolean separable() {
    return true;
  }

  @Override
  public boolean smooth() {
    return lower == upper;
  }

  @Override
  public double nearestMultiplier(double u) {
    return u < lower ? lower : u > upper ? upper : u;
  }

  @Override
  public boolean linear() {
    return lower == 1 && upper == 1;
  }

  @Override
  public boolean l1Norm() {
    return lower == -1 && upper == 1;
  }

  @Override
  public int[] kinkBlocks(int rows) {
    return Maps.range(rows + 1);
  }

  @Override
  public boolean isInterior(double[] u, int from, int to) {
    return lower < u[from] && u[from] < upper;
  }

  @Override
  public boolean nonnegative() {
    return lower <= 0 && 0 <= upper;
  }

  @Override
  public boolean indicator() {
    return Double.isInfinite(upper - lower);
  }

  @Override
  public Optional<Atom> onRows(int[] rows) {
    return Optional.of(this);
  }

  @Override
  public Optional<Norm> norm() {
    double slope = Math.min(-lower, upper);
    if (indicator() || slope <= 0) {
      return Optional.empty();
    }
    return Optional.of(
        new Norm() {
          @Override
          public double support(double[] r, double[] weights, double level) {
            double largest = 0;
            for (int i = 0; i < r.length; i++) {
              largest = Math.max(largest, Math.abs(r[i]) / weights[i]);
            }
            return largest * level / slope;
          }

          @Override
          public double reach(double weight, double level) {
            return level / (weight * slope);
          }
        });
  }
}
