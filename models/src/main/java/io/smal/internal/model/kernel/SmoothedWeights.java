package io.smal.internal.model.kernel;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/**
 * The kernels' weights as a smooth function of their levels {@code t_m = a'K_m a / 2}.
 *
 * <p>They are the gradient of {@code (sum c_m t_m^r)^(1/r)}, which stands in for {@code |t|_q}. If
 * q is moderate, then r = q and c = 1, and nothing is lost. Otherwise r is less, and {@code c_m =
 * centre_m^((q - r) / (q - 1))} for a centre of norm 1. The weights then have a norm of at most 1,
 * and to move the centre to them is a step of the method of multipliers, whose fixed point is the
 * optimum.
 */
final class SmoothedWeights {
  /** The first r. A greater one needs fewer moves of the centre, but makes the dual stiffer. */
  private static final double FIRST_POWER = 16;

  /** At this r a level's rounding moves a weight by a billionth. */
  private static final double LAST_POWER = 1 << 22;

  /** One move leaves at least this share of a weight, so that a wrong one is soon undone. */
  private static final double LEAST_SHARE = 1e-4;

  /** No weight is smaller unless it is dropped, so that none underflows. */
  private static final double LEAST_WEIGHT = 1e-100;

  /** With p = 1, a weight below this is dropped if its level is short by this share. */
  private static final double NEGLIGIBLE = 1e-3;

  private final KernelWeights ball;
  private final double q;
  private final boolean[] droppedBefore;
  private double[] centre;
  private double power;
  private double lastExcess = Double.POSITIVE_INFINITY;

  SmoothedWeights(KernelWeights ball, int kernels) {
    this.ball = ball;
    q = kernels == 1 ? 1 : ball.q();
    power = Math.min(q, FIRST_POWER);
    centre = ball.normalize(new double[kernels]);
    droppedBefore = new boolean[kernels];
  }

  /** Returns whether the weights are the same at all levels. */
  boolean isConstant() {
    return q == 1;
  }

  /** Returns whether the function is {@code |t|_q} itself, whatever the centre. */
  boolean isExact() {
    return power == q;
  }

  double power() {
    return power;
  }

  /** Returns the weights at levels that are not negative. The function's value is their product. */
  double[] at(double[] levels) {
    double[] logs = new double[levels.length];
    double exponent = isExact() ? 0 : 1 - (power - 1) / (q - 1);
    double largest = Arrays.stream(levels).max().orElseThrow();
    Arrays.setAll(
        logs, m -> exponent * Math.log(centre[m]) + power * Math.log(levels[m] / largest));
    double top = Arrays.stream(logs).max().orElseThrow();
    if (isConstant() || !Double.isFinite(top)) {
      return centre.clone();
    }
    // Each term's share of the sum is theta_m t_m over the value.
    double sum = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
    double value = largest * Math.exp((top + Math.log(sum)) / power);
    double[] theta = new double[levels.length];
    Arrays.setAll(
        theta, m -> levels[m] > 0 ? Math.exp(logs[m] - top) / sum * value / levels[m] : 0);
    return theta;
  }

  /** Returns what the weights at these levels add to the duality gap. */
  double excess(double[] levels) {
    return ball.value(levels) - Vectors.dot(at(levels), levels);
  }

  /** Moves the centre to the weights, and raises r if the last move gained little. */
  void recentre(double[] levels) {
    double excess = excess(levels);
    double[] theta = at(levels);
    double value = Vectors.dot(theta, levels);
    for (int m = 0; m < theta.length; m++) {
      if (centre[m] > 0) {
        theta[m] = Math.max(theta[m], Math.max(LEAST_WEIGHT, LEAST_SHARE * centre[m]));
      } else if (levels[m] > value) {
        theta[m] = NEGLIGIBLE * Math.max(LEAST_WEIGHT, Math.pow(value / levels[m], power));
      }
    }
    centre = ball.normalize(theta);
    drop(levels);
    if (excess > lastExcess / 4) {
      power = Math.min(Math.min(q, LAST_POWER), 2 * power);
    }
    lastExcess = excess;
  }

  /**
   * Sets to zero the weights that tend there, and returns whether there were any. A kernel comes
   * back if its level passes the others', and is then never dropped again.
   */
  boolean drop(double[] levels) {
    double[] theta = at(levels);
    double value = Vectors.dot(theta, levels);
    boolean any = false;
    for (int m = 0; m < theta.length && Double.isInfinite(q); m++) {
      if (!droppedBefore[m] && theta[m] < NEGLIGIBLE && levels[m] < (1 - NEGLIGIBLE) * value) {
        droppedBefore[m] = true;
        centre[m] = 0;
        any = true;
      }
    }
    centre = ball.normalize(centre);
    return any;
  }
}
