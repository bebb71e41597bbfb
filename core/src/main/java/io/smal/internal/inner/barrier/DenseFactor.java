package io.smal.internal.inner.barrier;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.evaluate.Cost;
import io.smal.internal.linalg.Triangles;
import java.util.Arrays;
import java.util.List;

/** The Cholesky factor of the normal equations, from a backend's Gram matrices. */
final class DenseFactor implements Factor {
  private final int order;
  private final List<Equations> equations;
  private final List<Expansion> expansions;
  private final Backend backend;
  private double[][] lower = {};

  DenseFactor(int order, List<Equations> equations, List<Expansion> expansions, Backend backend) {
    this.order = order;
    this.equations = equations;
    this.expansions = expansions;
    this.backend = backend;
  }

  @Override
  public double cost() {
    double cost = Cost.denseFactor(order);
    for (Equations rows : equations) {
      double entries = (double) rows.map.entries();
      cost +=
          rows.map instanceof SparseRows
              ? entries * entries / Math.max(1, 2 * rows.map.rows())
              : Cost.inMemory(rows.map.rows(), order, rows.map.entries()).gram();
    }
    return cost;
  }

  @Override
  public double solveCost() {
    return Cost.inMemory(order, order, (long) order * order).pass();
  }

  @Override
  public boolean keeps(int equations) {
    return false;
  }

  @Override
  public boolean factor(double[] diagonal, double[][] compliances, double inflation) {
    lower = lower.length == order ? lower : Triangles.create(order);
    for (double[] row : lower) {
      Arrays.fill(row, 0);
    }
    for (int e = 0; e < compliances.length; e++) {
      double[] compliance = compliances[e];
      double[] weights = new double[compliance.length];
      Arrays.setAll(weights, i -> 1 / compliance[i]);
      equations.get(e).map.addGram(weights, lower);
    }
    for (Expansion expansion : expansions) {
      expansion.forHessian((i, j, value) -> lower[i][j] += value);
    }
    for (int j = 0; j < order; j++) {
      lower[j][j] += inflation * lower[j][j] + diagonal[j];
    }
    return backend.factor(lower);
  }

  @Override
  public void solve(double[] top, double[][] rows) {
    VectorKernels kernels = backend.vectors();
    for (int i = 0; i < order; i++) {
      top[i] = (top[i] - kernels.dot(lower[i], top, i)) / lower[i][i];
    }
    for (int i = order - 1; i >= 0; i--) {
      top[i] /= lower[i][i];
      kernels.addScaled(-top[i], lower[i], top, i);
    }
  }
}
