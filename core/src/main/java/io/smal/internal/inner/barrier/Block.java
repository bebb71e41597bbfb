package io.smal.internal.inner.barrier;

/**
 * A term {@code w h(z)}, with {@code z = Ax + b}, in a function whose multiplier is mu. Its dual y
 * includes w and mu.
 *
 * <p>A block eliminates its own variables from Newton's system. That leaves its {@link Equations},
 * after which y moves by {@code dy + slope dmu}, and the term's level by {@code <slope, A dx> +
 * drift - give dmu}.
 */
abstract class Block extends Equations {
  final int function;
  final double[] offsets;

  /** Each row's weight, times w. */
  final double[] weights;

  final double[] z;
  final double[] y;
  final double[] slope;

  /**
   * The term's value as its own variables have it, which is at least the true one if they fit z.
   */
  double level;

  double drift;
  double give;

  /** The sum of the complementary products. */
  double products;

  /** What the duals price the misfit between z and the block's own variables at. */
  double misfit;

  /** The reciprocals of the longest primal and dual steps that stay inside the cones. */
  double primalRate;

  double dualRate;

  Block(int function, RowMap map, double[] offsets, double[] weights) {
    super(map);
    this.function = function;
    this.offsets = offsets;
    this.weights = weights;
    z = new double[offsets.length];
    y = new double[offsets.length];
    slope = new double[offsets.length];
  }

  /** Sets z to its value at x. */
  final void moveTo(double[] x) {
    map.multiply(x, z);
    for (int i = 0; i < z.length; i++) {
      z[i] += offsets[i];
    }
  }

  /** Returns the number of complementary pairs. */
  abstract int pairs();

  /** Returns the mean of what a row adds to the term at z, for a term with kinks. */
  double typicalProduct() {
    return 0;
  }

  /**
   * Starts with every product near eta.
   *
   * @param room for an inequality, how far inside it each row starts
   */
  abstract void start(double mu, double eta, double[] room);

  /** Moves from that start toward the pairs that z and an earlier y make, keeping a share of it. */
  abstract void blend(double mu, double[] earlier, double cold);

  /**
   * Sets the compliance, slope, level, give, products and misfit at z.
   *
   * @param diagonal that of Newton's matrix, to which the block's auxiliary variables add
   */
  abstract void linearise(double mu, double[] diagonal);

  /**
   * Sets the right side and the drift, for a step that takes every product to the target.
   *
   * @param correction how much of the last direction's second-order term to allow for
   */
  abstract void aim(double target, double correction);

  /** Completes the direction from dy, and sets the rates. */
  abstract void follow(double dmu);

  /** Returns the sum of the products after steps along the direction. */
  abstract double productsAfter(double primalStep, double dualStep);

  abstract void advance(double primalStep, double dualStep);

  /** Returns for each row a ratio that falls to zero with eta if the row ends at a kink. */
  double[] softness() {
    return compliance.clone();
  }
}
