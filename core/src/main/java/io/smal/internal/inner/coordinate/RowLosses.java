package io.smal.internal.inner.coordinate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Coupled;
import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Values;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.SeparableProblem;
import java.util.Arrays;

/** A loss as a function of its rows' scores. Those of rows without weight are not read. */
final class RowLosses {
  private static final double LEAST_DAMPING = 1e-8;

  private final Atom atom;
  private final AffineMap map;
  private final double weight;
  private final Smoother smoother;
  private final double[] z;
  private final double[] u;

  /**
   * Each curvature is at least this share of the slope over the distance from zero. At 1, that
   * gives a robust loss the quadratic that lies above it.
   */
  double damping;

  RowLosses(SeparableProblem problem) {
    atom = problem.loss().atom();
    map = problem.loss().allRows().map();
    weight = problem.weight();
    smoother = new Smoother(problem.loss().allRows().weights());
    z = new double[map.rows()];
    u = new double[map.rows()];
  }

  boolean isQuadratic() {
    return atom.quadratic();
  }

  /** Moves to the scores plus an intercept, and returns the loss. */
  double at(double[] scores, double intercept) {
    double[] signs = map.signs();
    double[] offsets = map.offsets();
    for (int i = 0; i < z.length; i++) {
      z[i] = smoother.weights[i] == 0 ? 0 : signs[i] * (scores[i] + intercept) + offsets[i];
    }
    Values sums = new Values();
    atom.gradient(smoother, z, u, 0, z.length);
    atom.addValues(smoother, z, u, sums);
    return weight * sums.exact;
  }

  double weight() {
    return weight;
  }

  /** Writes a coupled loss's slope in each row, and returns its Hessian without the weight. */
  Coupled.Hessian coupledDerivatives(double[] slopes) {
    Arrays.setAll(slopes, i -> weight * u[i]);
    return ((Coupled) atom).hessian(z, u.clone());
  }

  /** Damps less after a whole step, and more after one of which only a share could be taken. */
  void adaptDamping(double share) {
    damping =
        share == 1 ? Math.max(LEAST_DAMPING, damping / 10) : Math.min(1, 10 * damping / share);
  }

  /** Writes the first two derivatives in each score. */
  void derivatives(double[] slopes, double[] curvatures) {
    Arrays.fill(curvatures, 0);
    atom.curvature(
        smoother,
        z,
        u,
        new Atom.Curvature() {
          @Override
          public double[] diagonal() {
            return curvatures;
          }

          @Override
          public void addOuter(double factor, double[] v, int from, int to) {
            throw new AssertionError("a separable atom has a diagonal Hessian");
          }
        });
    double unit = Math.max(atom.rowUnit(), Double.MIN_NORMAL);
    for (int i = 0; i < z.length; i++) {
      double slope = smoother.weights[i] * u[i];
      double distance = Math.abs(z[i]) > unit ? Math.abs(z[i]) : unit;
      double least = damping * Math.abs(slope) / distance;
      slopes[i] = weight * map.signs()[i] * slope;
      curvatures[i] = weight * (curvatures[i] > least ? curvatures[i] : least);
    }
  }
}
