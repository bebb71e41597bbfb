package io.smal.internal.inner.coordinate;

import io.smal.internal.atom.Coupled;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import io.smal.matrix.BlockMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A loss as a function of its scores, by output and then by row, and of each output's intercept.
 */
final class ScoreLosses {
  private static final double FIRST_DAMPING = 1e-3;

  private final RowLosses rows;
  private final @Nullable BlockMatrix block;
  private final boolean coupled;
  private final int height;

  /** The first so many outputs have an intercept. */
  private final int intercepts;

  ScoreLosses(SeparableProblem problem, RowLosses rows) {
    this.rows = rows;
    rows.damping = FIRST_DAMPING;
    block = problem.loss().allRows().map().matrix() instanceof BlockMatrix matrix ? matrix : null;
    coupled = problem.loss().atom() instanceof Coupled;
    height = problem.loss().allRows().map().rows();
    intercepts =
        block != null ? block.intercepts().length : problem.loss().intercept() >= 0 ? 1 : 0;
  }

  /** Returns whether a problem needs more than one score and one curvature for each row. */
  static boolean areNeededBy(SeparableProblem problem) {
    return problem.loss().atom() instanceof Coupled
        || problem.loss().map().matrix() instanceof BlockMatrix;
  }

  int outputs() {
    return block == null ? 1 : block.outputs();
  }

  int outputOf(int column) {
    return block == null ? 0 : block.output(column);
  }

  /** Returns some columns without the intercepts. */
  int[] coefficients(int[] columns) {
    BlockMatrix matrix = block;
    return matrix == null
        ? columns
        : Arrays.stream(columns).filter(column -> !matrix.isIntercept(column)).toArray();
  }

  /** Returns whether a constant in any output's scores is free. */
  boolean isCentred() {
    return intercepts > 0;
  }

  boolean isQuadratic() {
    return rows.isQuadratic();
  }

  /** Returns a point's intercept for each output. A block matrix has them among its columns. */
  double[] intercepts(SparsePoint point) {
    double[] found = new double[outputs()];
    found[0] = point.intercept();
    for (int k = 0; block != null && k < point.support().length; k++) {
      if (block.isIntercept(point.support()[k])) {
        found[block.output(point.support()[k])] = point.values()[k];
      }
    }
    return found;
  }

  /** The reverse of {@link #intercepts}. */
  SparsePoint withIntercepts(SparsePoint point, double[] values) {
    if (block == null) {
      return new SparsePoint(point.support(), point.values(), values[0]);
    }
    int count = point.support().length;
    int[] support = Arrays.copyOf(point.support(), count + intercepts);
    double[] all = Arrays.copyOf(point.values(), support.length);
    System.arraycopy(block.intercepts(), 0, support, count, intercepts);
    System.arraycopy(values, 0, all, count, intercepts);
    return new SparsePoint(support, all, 0);
  }

  /** Moves to the scores plus the intercepts, and returns the loss. */
  double at(double[][] scores, double[] shifts) {
    if (block == null) {
      return rows.at(scores[0], shifts[0]);
    }
    double[][] shifted = new double[scores.length][scores[0].length];
    for (int o = 0; o < scores.length; o++) {
      for (int i = 0; i < shifted[o].length; i++) {
        shifted[o][i] = scores[o][i] + shifts[o];
      }
    }
    double[] gathered = new double[height];
    block.gather(shifted, gathered);
    return rows.at(gathered, 0);
  }

  /** Damps the next expansion less after a whole step, and more after a share of one. */
  void adaptDamping(double share) {
    rows.adaptDamping(share);
  }

  /** Returns the expansion at the last scores. */
  ScoreExpansion expand(VectorKernels vectors) {
    double[] ofRows = new double[height];
    if (!coupled) {
      double[] curvatures = new double[height];
      rows.derivatives(ofRows, curvatures);
      return new ScoreExpansion(scatter(ofRows), scatter(curvatures), null, 0, intercepts, vectors);
    }
    Coupled.Hessian hessian = rows.coupledDerivatives(ofRows);
    double[][] slopes = scatter(ofRows);
    double[][] added = new double[slopes.length][slopes[0].length];
    for (int o = 0; o < added.length; o++) {
      for (int i = 0; i < added[o].length; i++) {
        added[o][i] = rows.damping * Math.abs(slopes[o][i]);
      }
    }
    return new ScoreExpansion(slopes, added, hessian, rows.weight(), intercepts, vectors);
  }

  private double[][] scatter(double[] ofRows) {
    return block == null ? new double[][] {ofRows} : block.scatter(ofRows);
  }
}
