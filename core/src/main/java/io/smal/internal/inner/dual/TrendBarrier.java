package io.smal.internal.inner.dual;

import io.smal.internal.linalg.Pentadiagonal;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * Mehrotra's predictor and corrector on the dual of a {@link Trend}, a quadratic over the box
 * {@code |y| <= weights}. Each row is split as {@code z = plus - minus}, whose parts are
 * complementary to y's distances from the top and the bottom of the box.
 *
 * <p>The point follows y by increments, so that z keeps its digits however large y is. Each step
 * takes z afresh from the point, which makes up for the error of the solve before it.
 */
public final class TrendBarrier {
  /** The share of the way to an edge that a step may go. */
  private static final double TO_EDGE = 0.99;

  private final Trend trend;
  private final Pentadiagonal hessian;
  private final double[] x;
  private final double[] z;
  private final double[] dy;
  private final double[] added;
  private final End top;
  private final End bottom;
  private double products;

  /** The pairs of one end of the box. A step of dy changes each slack by {@code -sign dy}. */
  private final class End {
    final double sign;
    final double[] part = new double[z.length];
    final double[] slack = trend.weights().clone();
    final double[] inverse = new double[z.length];

    /** What the part would become if the slack stayed, and then its step. */
    final double[] move = new double[z.length];

    End(double sign, double eta) {
      this.sign = sign;
      Arrays.setAll(part, i -> Math.max(0, sign * z[i]) + eta / slack[i]);
    }

    void addCurvature() {
      for (int i = 0; i < z.length; i++) {
        inverse[i] = 1 / slack[i];
        added[i] += part[i] * inverse[i];
      }
    }

    /** Sets the parts' steps from dy, and returns the reciprocal of the longest step. */
    double follow(double share) {
      double rate = 0;
      for (int i = 0; i < z.length; i++) {
        double fall = sign * dy[i] * inverse[i];
        double step = share * move[i] - part[i] + part[i] * fall;
        move[i] = step;
        if (fall > rate) {
          rate = fall;
        }
        if (-step > rate * part[i]) {
          rate = -step / part[i];
        }
      }
      return rate;
    }

    /** Returns the sum of the products of the steps. */
    double secondOrder() {
      return -sign * Vectors.dot(move, dy, z.length);
    }

    /** Aims at a target, less the product of the predictor's steps. */
    void aim(double target) {
      for (int i = 0; i < z.length; i++) {
        move[i] = (target + sign * move[i] * dy[i]) * inverse[i];
      }
    }

    /** Returns the sum of the new products. */
    double advance(double step) {
      for (int i = 0; i < z.length; i++) {
        part[i] += step * move[i];
        slack[i] -= step * sign * dy[i];
      }
      return Vectors.dot(part, slack, z.length);
    }
  }

  /** Starts at the signal, with duals of zero. */
  public TrendBarrier(Trend trend) {
    this.trend = trend;
    hessian = trend.dualHessian();
    x = trend.signal().clone();
    z = new double[trend.weights().length];
    dy = new double[z.length];
    added = new double[z.length];
    trend.image(x, z);
    double eta = Vectors.dotOfSizes(trend.weights(), z, z.length) / z.length;
    top = new End(1, eta);
    bottom = new End(-1, eta);
    products = top.advance(0) + bottom.advance(0);
  }

  /** Takes a step, unless rounding has spoilt the factor or the direction. */
  public boolean step() {
    Arrays.fill(added, 0);
    top.addCurvature();
    bottom.addCurvature();
    if (!hessian.factor(added)) {
      return false;
    }
    System.arraycopy(z, 0, dy, 0, z.length);
    double reach = 1 / Math.max(1, solve(0));
    double share =
        1 - reach + reach * reach * (top.secondOrder() + bottom.secondOrder()) / products;
    double target = share * share * share * products / (2 * z.length);
    top.aim(target);
    bottom.aim(target);
    for (int i = 0; i < z.length; i++) {
      dy[i] = z[i] - top.move[i] + bottom.move[i];
    }
    double step = TO_EDGE / Math.max(TO_EDGE, solve(1));
    if (!(step > 0 && Double.isFinite(Vectors.dot(dy, dy, dy.length)))) {
      return false;
    }
    products = top.advance(step) + bottom.advance(step);
    trend.follow(step, dy, x);
    trend.image(x, z);
    return true;
  }

  /** Solves for dy, with a share of what the ends have aimed at, and returns the greatest rate. */
  private double solve(double share) {
    hessian.solve(dy);
    return Math.max(top.follow(share), bottom.follow(share));
  }

  /** Returns the duality gap, {@code sum weights |z| - y z}. */
  public double gap() {
    double gap = 0;
    for (int i = 0; i < z.length; i++) {
      double size = Math.abs(z[i]);
      gap += (size + z[i]) * top.slack[i] + (size - z[i]) * bottom.slack[i];
    }
    return gap / 2;
  }

  /** Returns the point itself. */
  public double[] point() {
    return x;
  }

  /** Returns y over the weights. */
  public double[] duals() {
    double[] u = new double[z.length];
    Arrays.setAll(u, i -> (bottom.slack[i] - top.slack[i]) / (bottom.slack[i] + top.slack[i]));
    return u;
  }
}
