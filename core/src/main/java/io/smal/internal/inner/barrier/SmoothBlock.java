package io.smal.internal.inner.barrier;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Values;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;

/** Rows of a smooth loss, which needs no barrier: its dual is its gradient. */
final class SmoothBlock extends Block {
  /** A row's curvature counts as at least this share of its weight, so that it can be inverted. */
  private static final double LEAST_CURVATURE = 1e-100;

  private final Atom atom;
  private final Smoother smoother;
  private final double[] u;
  private final double[] curvature;
  private double mu;

  SmoothBlock(int function, Atom atom, RowMap map, double[] offsets, double[] weights) {
    super(function, map, offsets, weights);
    this.atom = atom;
    smoother = new Smoother(weights);
    u = new double[z.length];
    curvature = new double[z.length];
  }

  boolean isQuadratic() {
    return atom.quadratic();
  }

  @Override
  int pairs() {
    return 0;
  }

  @Override
  void start(double mu, double eta, double[] room) {}

  @Override
  void blend(double mu, double[] earlier, double cold) {}

  @Override
  void linearise(double mu, double[] diagonal) {
    this.mu = mu;
    level = value(z, u);
    Arrays.fill(curvature, 0);
    atom.curvature(
        smoother,
        z,
        u,
        new Atom.Curvature() {
          @Override
          public double[] diagonal() {
            return curvature;
          }

          @Override
          public void addOuter(double factor, double[] v, int from, int to) {
            throw new IllegalStateException("a separable atom has a diagonal Hessian");
          }
        });
    for (int i = 0; i < z.length; i++) {
      slope[i] = weights[i] * u[i];
      y[i] = mu * slope[i];
      compliance[i] = 1 / (mu * (curvature[i] + LEAST_CURVATURE * weights[i]));
    }
  }

  private double value(double[] at, double[] gradient) {
    Values values = new Values();
    atom.gradient(smoother, at, gradient, 0, at.length);
    atom.addValues(smoother, at, gradient, values);
    return values.exact;
  }

  Bending along(double[] dx) {
    double[] dz = new double[z.length];
    map.multiply(dx, dz);
    return new Bending(mu * Vectors.weightedSquares(dz, curvature), step -> rise(dz, step));
  }

  private double rise(double[] dz, double step) {
    double[] there = new double[z.length];
    double[] gradient = new double[z.length];
    Arrays.setAll(there, i -> z[i] + step * dz[i]);
    double exact = value(there, gradient) - level - step * Vectors.dot(slope, dz, z.length);
    double upper = 0;
    for (int i = 0; i < z.length; i++) {
      upper += weights[i] * (gradient[i] - u[i]) * step * dz[i];
    }
    // The first is exact but for cancellation, and the second is above it by convexity.
    return mu * Math.min(exact, upper);
  }

  @Override
  void aim(double target, double correction) {}

  @Override
  void follow(double dmu) {}

  @Override
  double productsAfter(double primalStep, double dualStep) {
    return 0;
  }

  @Override
  void advance(double primalStep, double dualStep) {}
}
