package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SparsePoint;
import java.util.Arrays;

/**
 * The second-order model of a loss in the working coefficients x, with the intercept at its best.
 *
 * <p>A step's <em>image</em> is a vector, linear in the step, from which the change in each slope
 * can be read. The model holds the slopes at an anchor, and the image of the step since. Small
 * steps so keep all their digits.
 */
abstract class LossModel {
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

  /** Brings the columns of the first few of some coefficients into the cache. */
  void fetch(int[] some, int count) {}

  /** Returns a slope at the anchor plus the step that has the given image. */
  abstract double slope(int k, double[] image);

  /** As {@link #slope} for a run of coefficients, each written to its place. */
  void slopes(int from, int to, double[] image, double[] out) {
    for (int k = from; k < to; k++) {
      out[k] = slope(k, image);
    }
  }

  /** Returns the slope at x along a step. */
  final double slopeAlong(double[] step, double[] covector) {
    return vectors.dot(step, slopes, x.length) + vectors.dot(covector, drift, drift.length);
  }

  /** Returns a diagonal entry of the Hessian. */
  abstract double curvature(int k);

  /** Returns some entries of the Hessian. */
  abstract double[][] hessian(int[] rows, int[] columns);

  /**
   * Returns the Hessian that a sweep takes for some coefficients, which is at least the true one.
   */
  double[][] majorant(int[] some) {
    return hessian(some, some);
  }

  /** Brackets a sweep, in which {@link #slope} and {@link #addImage} are given the drift. */
  void beginSweep() {}

  void endSweep() {}

  /** Returns whether two threads may sweep at once, each with a drift of its own. */
  boolean sweepsInHalves() {
    return true;
  }

  /** Adds the image of a step in one coefficient. */
  abstract void addImage(int k, double step, double[] image);

  /** Adds the image of a step in a run of coefficients. It may overwrite that run of the step. */
  void addImage(int from, int to, double[] step, double[] image) {
    for (int k = from; k < to; k++) {
      addImage(k, step[k], image);
    }
  }

  abstract double[] image(double[] step);

  /** Returns the image of the step from zero to x. */
  abstract double[] imageOfPoint();

  /** Returns the vector whose product with another step's image is their curvature. */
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

  /** Goes back towards the last expansion until the Lagrangian has fallen, and expands again. */
  void expand(Levels levels) {}

  final void move(double[] to, double[] image) {
    System.arraycopy(to, 0, x, 0, x.length);
    vectors.addScaled(1, image, drift, drift.length);
  }
}
