package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.backend.Backend;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Newton's step in the lengths of the blocks in use, with their directions fixed. The gap grows in
 * proportion to an error in a group's length, but only as the square of one in its direction. So
 * this small system can do the second half of the sweeps' work.
 */
final class RadialStep {
  /** The images and the Hessian may each hold so many numbers. */
  private static final double MOST_ENTRIES = 4e6;

  /** Forming an image takes about as long as sweeping so many columns. */
  private static final double IMAGE_WORK = 16;

  /** A solve that needs more is not as near its end as it seems. */
  private static final int MOST_STEPS = 2;

  /** Rows of the Hessian are formed so many at a time, which spares most of its upper triangle. */
  private static final int BLOCK = 32;

  private final LossModel model;
  private final Levels levels;
  private final UpdatedCholesky factor;
  private int taken;
  private double[][] images = {};
  private double[][] hessian = {};

  RadialStep(LossModel model, Levels levels, Backend backend) {
    this.model = model;
    this.levels = levels;
    factor = new UpdatedCholesky(backend);
  }

  void beginSolve() {
    taken = 0;
  }

  private int[] inUse() {
    return IntStream.range(0, levels.blocks()).filter(this::isInUse).toArray();
  }

  private boolean isInUse(int block) {
    int k = levels.starts[block];
    return levels.isGroup(block)
        ? levels.groupNorm(block, model.x) > 0
        : model.x[k] != 0 && !levels.rests(k, model.x[k]);
  }

  /**
   * Returns the work of a step, in the model's units. It needs images that are their own covectors.
   */
  double cost() {
    double order = inUse().length;
    double rows = model.drift.length;
    // Lengths alone may not tell two budgets' multipliers apart.
    boolean suits = model instanceof RowsModel && levels.budgets.length < 2 && taken < MOST_STEPS;
    return !suits || order == 0 || order * Math.max(order, rows) > MOST_ENTRIES
        ? Double.POSITIVE_INFINITY
        : order * (rows * (IMAGE_WORK + order / 16) + order * order / 24);
  }

  /** Steps from the model's anchor, unless a block would leave the face. Returns whether it did. */
  boolean take(double unit) {
    taken++;
    double[] x = model.x;
    int[] blocks = inUse();
    double[] ofLoss = new double[blocks.length];
    double[][] ofMeasures = new double[KINDS][blocks.length];
    formHessian(blocks, unit);
    for (int i = 0; i < blocks.length; i++) {
      for (int k = levels.starts[blocks[i]]; k < levels.starts[blocks[i] + 1]; k++) {
        ofLoss[i] += model.slopes[k] * x[k];
        ofMeasures[L1][i] += levels.sizes[k] * Math.abs(x[k]);
        ofMeasures[RIDGE][i] += levels.squares[k] * x[k] * x[k];
      }
      ofMeasures[GROUP][i] = levels.groupNorm(blocks[i], x);
      hessian[i][i] += levels.level[RIDGE] * ofMeasures[RIDGE][i];
    }
    factor.clear();
    factor.append(Arrays.copyOf(hessian, blocks.length));
    double[] shares =
        new NewtonStep(factor, model, levels, ofLoss, ofMeasures).direction(Subspace.LEVEL_RATIO);
    double[] to = x.clone();
    for (int i = 0; i < blocks.length; i++) {
      for (int k = levels.starts[blocks[i]]; k < levels.starts[blocks[i] + 1]; k++) {
        to[k] += shares[i] * x[k];
      }
    }
    if (levels.cutOff(x, to, new double[x.length]) || !Double.isFinite(Vectors.sum(shares))) {
      return false;
    }
    model.jump(to);
    return true;
  }

  /** Takes the inner products of the images of the blocks' own coefficients. */
  private void formHessian(int[] blocks, double unit) {
    if (images.length < blocks.length) {
      int room = Math.min(levels.blocks(), blocks.length + blocks.length / 4);
      images = new double[room][model.drift.length];
      hessian = new double[room][room];
    }
    LossModel.Pass pass = model.newPass();
    for (int i = 0; i < blocks.length; i++) {
      int first = levels.starts[blocks[i]];
      pass.begin(unit);
      pass.steps(first, Arrays.copyOfRange(model.x, first, levels.starts[blocks[i] + 1]));
      pass.end(images[i]);
    }
    for (int i = 0; i < blocks.length; i += BLOCK) {
      int end = Math.min(blocks.length, i + BLOCK);
      model.vectors.innerProducts(images, i, end, images, 0, end, model.drift.length, hessian);
    }
  }
}
