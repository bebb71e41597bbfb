package io.smal.internal.inner.coordinate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Coordinate descent: minimises the model and the measures in one block after another. */
final class Sweep {
  private final SplittableRandom random = new SplittableRandom(0);
  private final LossModel model;
  private final Levels levels;
  private final double[] scratch;
  private final @Nullable GroupStep[] groups;

  Sweep(LossModel model, Levels levels) {
    this.model = model;
    this.levels = levels;
    scratch = new double[model.x.length];
    groups = new GroupStep[levels.blocks()];
  }

  /** Forgets the groups' Hessians, which a new expansion has changed. */
  void forget() {
    Arrays.fill(groups, null);
  }

  /**
   * Puts some blocks in a random order. A fixed one suits the extrapolation better, but crawls
   * where all the columns share one direction, as the words of a text do.
   */
  void shuffle(int[] blocks) {
    for (int i = blocks.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int block = blocks[other];
      blocks[other] = blocks[i];
      blocks[i] = block;
    }
  }

  /** Visits some blocks, and returns the length of its step in the Hessian's diagonal. */
  double over(int[] blocks) {
    double squares = 0;
    for (int block : blocks) {
      squares += levels.isGroup(block) ? group(block).take(scratch) : single(levels.starts[block]);
    }
    return Math.sqrt(squares);
  }

  private GroupStep group(int block) {
    GroupStep step = groups[block];
    if (step == null) {
      step = new GroupStep(model, levels, block);
      groups[block] = step;
    }
    return step;
  }

  private double single(int k) {
    double x = model.x[k];
    double curvature = model.curvature(k);
    double pull = softThreshold(curvature * x - model.slope(k), levels.threshold(k));
    curvature += levels.ridge(k);
    double to = curvature > 0 ? levels.clamp(k, pull / curvature) : 0;
    if (to != x) {
      model.move(k, to);
    }
    return curvature * (to - x) * (to - x);
  }

  static double softThreshold(double value, double threshold) {
    return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
  }
}
