package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SparsePoint;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The second-order model of a loss in the working coefficients x, with the intercept at its best.
 *
 * <p>A step's <em>image</em> is a vector, linear in the step, from which the change in each slope
 * can be read. The model holds the slopes at an anchor, and the image of the step since. Small
 * steps so keep all their digits.
 */
abstract class LossModel {
  private static final int MOST_HALVINGS = 40;

  /** A sum over the rows may err by this share. */
  private static final double NOISE = 1e-13;

  /** One thread's way through some coefficients. It changes neither x nor the model's drift. */
  interface Pass {
    /** Begins at x. The images are to be of about the given length, or shorter. */
    void begin(double unit);

    /** Returns a diagonal entry of the Hessian. */
    double curvature(int k);

    /** Returns a slope at x plus this pass's steps. */
    double slope(int k);

    void step(int k, double step);

    /** Writes the image of this pass's steps. */
    void end(double[] image);

    /** Returns the Hessian of a run of coefficients, or a matrix above it. */
    double[][] hessian(int first, int count);

    /** Writes the slopes of a run of coefficients. */
    default void slopes(int first, double[] out) {
      Arrays.setAll(out, i -> slope(first + i));
    }

    /** Steps in a run of coefficients. */
    default void steps(int first, double[] steps) {
      for (int i = 0; i < steps.length; i++) {
        step(first + i, steps[i]);
      }
    }
  }

  final double[] x;
  final VectorKernels vectors;

  /** The slopes at the anchor. */
  final double[] slopes;

  /** The image of the step from the anchor to x. */
  final double[] drift;

  /** The numbers read so far, with a blocked product counted for less. */
  double work;

  LossModel(double[] x, int imageLength, VectorKernels vectors) {
    this.x = x;
    this.vectors = vectors;
    slopes = new double[x.length];
    drift = new double[imageLength];
  }

  /** Makes x the anchor. */
  abstract void anchor();

  abstract Pass newPass();

  /** Returns the slope at x along a step. */
  final double slopeAlong(double[] step, double[] covector) {
    return vectors.dot(step, slopes, x.length) + vectors.dot(covector, drift, drift.length);
  }

  /** Returns a diagonal entry of the Hessian. */
  abstract double curvature(int k);

  /** Returns the Hessian of a run of coefficients. */
  final double[][] hessian(int first, int count) {
    int[] places = IntStream.range(first, first + count).toArray();
    return hessian(places, places);
  }

  /** Returns some entries of the Hessian. */
  abstract double[][] hessian(int[] rows, int[] columns);

  /** Returns whether two threads may sweep at once, each with a pass of its own. */
  boolean sweepsInHalves() {
    return true;
  }

  abstract double[] image(double[] step);

  /** Adds the image of a step in a few coefficients. */
  void addImage(double[] step, double[] image) {
    vectors.addScaled(1, image(step), image, image.length);
  }

  /** Writes the image of the step from zero to x. */
  abstract void imageOfPoint(double[] image);

  /**
   * Returns the vector whose product with another step's image is their curvature. It may be the
   * image itself.
   */
  abstract double[] covector(double[] step, double[] image);

  /** Returns the work of reading one coefficient's column. */
  abstract double length(int k);

  /** Returns the work of one entry of the Hessian, over that of reading its column. */
  abstract double hessianRate();

  /** Returns the loss at the anchor, or at the last expansion if the model is not exact. */
  abstract double value();

  abstract double intercept();

  /** Returns where it stands, given the column of each coefficient. */
  SparsePoint point(int[] columns) {
    return coefficients(columns, intercept());
  }

  final SparsePoint coefficients(int[] columns, double intercept) {
    int[] places = Vectors.support(x, x.length);
    int[] support = new int[places.length];
    Arrays.setAll(support, k -> columns[places[k]]);
    return new SparsePoint(support, Maps.pick(x, places), intercept);
  }

  /** Returns whether the model is the loss itself. */
  boolean isExact() {
    return true;
  }

  /** Returns the root of twice what the intercept alone could gain from the last expansion. */
  double interceptDecrement() {
    return 0;
  }

  /**
   * Goes back towards the last expansion until the Lagrangian has fallen, and expands again.
   * Returns whether the Hessian has changed.
   */
  boolean expand(Levels levels) {
    return false;
  }

  /**
   * Takes x back towards a base until the Lagrangian has fallen. Returns the share of the step
   * kept.
   *
   * @param lossAt the loss at a share of the step; it is called last with the share returned
   */
  final double backtrack(
      double[] base, double baseValue, Levels levels, DoubleUnaryOperator lossAt) {
    double[] step = Vectors.difference(x, base);
    double share = 1;
    for (int halvings = 0; ; halvings++) {
      double value = lossAt.applyAsDouble(share);
      if (value + levels.change(base, x) <= (1 + NOISE) * baseValue || share == 0) {
        return share;
      }
      share = halvings < MOST_HALVINGS ? share / 2 : 0;
      for (int k = 0; k < x.length; k++) {
        x[k] = base[k] + share * step[k];
      }
    }
  }

  /** Moves to a point that will be made the anchor before anything else is asked. */
  void jump(double[] to) {
    System.arraycopy(to, 0, x, 0, x.length);
  }

  final void move(double[] to, double[] image) {
    System.arraycopy(to, 0, x, 0, x.length);
    vectors.addScaled(1, image, drift, drift.length);
  }
}
