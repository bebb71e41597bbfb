package io.smal.internal.inner.newton;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.linalg.Triangles;
import java.util.Arrays;

/** Forms the whole Hessian in some variables, and factors it on the backend. */
public final class DenseSystem implements NewtonSystem {
  private final Lagrangian lagrangian;
  private final int[] variables;

  /** Made at the first step, since a solve that has run out of time takes none. */
  private double[][] hessian = {};

  public DenseSystem(Lagrangian lagrangian, int[] variables) {
    this.lagrangian = lagrangian;
    this.variables = variables;
  }

  @Override
  public int[] variables() {
    return variables;
  }

  @Override
  public boolean solve(double[] x, double tau, double inflation, double[] b) {
    hessian = hessian.length == variables.length ? hessian : Triangles.create(variables.length);
    for (double[] row : hessian) {
      Arrays.fill(row, 0);
    }
    lagrangian.addCurvature(x, variables, hessian);
    for (int a = 0; a < variables.length; a++) {
      hessian[a][a] += inflation * hessian[a][a] + tau * lagrangian.scales.metric()[variables[a]];
    }
    if (!lagrangian.engine.backend().factor(hessian)) {
      return false;
    }
    Triangles.solve(hessian, b);
    return true;
  }
}
