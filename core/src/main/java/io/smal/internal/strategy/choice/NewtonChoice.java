package io.smal.internal.strategy.choice;

import io.smal.internal.inner.newton.DenseSystem;
import io.smal.internal.inner.newton.NewtonSystem;
import io.smal.internal.inner.newton.SparseSystem;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.linalg.Maps;
import org.jspecify.annotations.Nullable;

/**
 * The cheaper of Newton's two systems. The sparse one's cost is known only after an analysis, which
 * waits until an optimistic estimate no longer settles the question.
 */
final class NewtonChoice {
  /** The dense system tolerates more ill-conditioning, so it is kept wherever it is quick. */
  private static final int MOST_VARIABLES_ALWAYS_DENSE = 400;

  /** The analysis gives up on a factor that would take more than a few seconds. */
  private static final double MOST_SPARSE_WORK = 2e9;

  private final Lagrangian lagrangian;
  private final double denseCost;
  private double sparseCost;
  private boolean analysed;
  private @Nullable SparseSystem sparse;

  NewtonChoice(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
    denseCost = Costs.denseNewton(lagrangian);
    sparseCost =
        lagrangian.variables() <= MOST_VARIABLES_ALWAYS_DENSE
            ? Double.POSITIVE_INFINITY
            : Costs.sparseNewton(lagrangian, 0);
  }

  /** Returns whether a solve by Newton is expected to cost more than this. */
  boolean costsMoreThan(double cost) {
    if (cost >= sparseCost) {
      analyse();
    }
    return cost < Math.min(denseCost, sparseCost);
  }

  /** Returns the cost of a step, as far as it is known. */
  double stepCost() {
    return Math.min(denseCost, sparseCost) / Costs.TYPICAL_NEWTON_STEPS;
  }

  private void analyse() {
    if (!analysed && sparseCost < denseCost) {
      analysed = true;
      sparse = SparseSystem.analyse(lagrangian, MOST_SPARSE_WORK).orElse(null);
      sparseCost =
          sparse == null ? Double.POSITIVE_INFINITY : Costs.sparseNewton(lagrangian, sparse.work());
    }
  }

  NewtonSystem open() {
    analyse();
    return sparse != null && sparseCost < denseCost
        ? sparse
        : new DenseSystem(lagrangian, Maps.range(lagrangian.variables()));
  }
}
