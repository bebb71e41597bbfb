package io.smal.internal.inner.barrier;

import java.util.List;

/** The direction of a step in the point, the blocks and the limits, all from one factor. */
final class Direction {
  /** A centrality corrector aims at steps that are this much longer. */
  private static final double STRETCH = 0.15;

  /** It is worth another if it adds this much to the mean of the two steps. */
  private static final double GAIN = 0.01;

  /** Steps this long leave a corrector too little to gain. */
  private static final double LONG_STEP = 0.95;

  final double[] dx;

  private final List<Block> blocks;
  private final Limits limits;
  private final SaddleSystem system;
  private final double[] descent;
  private final boolean coupled;
  private double[] dxBefore = {};

  /**
   * Reads the negative gradient from an array that its owner keeps up to date.
   *
   * @param coupled whether curvature makes the primal and the dual step equal
   */
  Direction(
      List<Block> blocks, Limits limits, SaddleSystem system, double[] descent, boolean coupled) {
    this.blocks = blocks;
    this.limits = limits;
    this.system = system;
    this.descent = descent;
    this.coupled = coupled;
    dx = new double[descent.length];
  }

  /** Aims as {@link Block#aim} does, and returns whether the direction is of use. */
  boolean aim(double target, double correction, double accuracy) {
    for (Block block : blocks) {
      block.aim(target, correction);
    }
    limits.aim(target, correction);
    boolean useful = system.solve(descent, dx, accuracy);
    follow();
    return useful;
  }

  /**
   * Tries up to so many of Gondzio's correctors. Each looks at the products after a longer step,
   * and draws only those that would stray from the target back toward it.
   */
  void centre(int correctors, double target, double accuracy) {
    for (int count = 0; count < correctors && meanLength() < LONG_STEP; count++) {
      double before = meanLength();
      Corrector corrector =
          new Corrector(
              target,
              Math.min(1, length(true, 1) + STRETCH),
              Math.min(1, length(false, 1) + STRETCH));
      dxBefore = Equations.copy(dx, dxBefore);
      blocks.forEach(block -> block.correct(corrector));
      limits.correct(corrector);
      boolean accurate = system.solveAgain(descent, dx, accuracy);
      follow();
      if (!(accurate && meanLength() > before)) {
        retract();
      }
      if (meanLength() < before + GAIN) {
        return;
      }
    }
  }

  private void retract() {
    System.arraycopy(dxBefore, 0, dx, 0, dx.length);
    blocks.forEach(Block::retract);
    limits.retract();
    follow();
  }

  private void follow() {
    limits.follow();
    for (Block block : blocks) {
      block.follow(limits.muStep[block.function]);
    }
  }

  private double meanLength() {
    return (length(true, 1) + length(false, 1)) / 2;
  }

  /** Returns the primal or the dual step that goes at most this share of the way to an edge. */
  double length(boolean primal, double toEdge) {
    double primalRate = limits.primalRate;
    double dualRate = limits.dualRate;
    for (Block block : blocks) {
      primalRate = Math.max(primalRate, block.primalRate);
      dualRate = Math.max(dualRate, block.dualRate);
    }
    double rate = coupled ? Math.max(primalRate, dualRate) : primal ? primalRate : dualRate;
    return toEdge / Math.max(toEdge, rate);
  }

  /** Returns the sum of the products after the longest steps that stay in the cones. */
  double productsAtEdge() {
    double primal = length(true, 1);
    double dual = length(false, 1);
    double sum = limits.productsAfter(primal, dual);
    for (Block block : blocks) {
      sum += block.productsAfter(primal, dual);
    }
    return sum;
  }
}
