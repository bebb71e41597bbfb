package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.FloatKernels;
import org.jspecify.annotations.Nullable;

/**
 * A pass over rounded columns. It holds the drift as {@code unit (floats - along e)}, where e is
 * the unit image of the intercept, so that a step in a sparse column touches only that column's
 * rows.
 */
final class RoundedPass implements LossModel.Pass {
  private final RowsModel model;
  private final FloatKernels kernels;
  private final float[] start;
  private final float[] floats;
  private final double[] scratch;
  private float[][] run = {};
  private double[] factors = {};
  private double unit;
  private double inverseUnit;
  private double along;

  /** The last step in a dense column, which the next slope's loop adds to the floats. */
  private float @Nullable [] pending;

  private float pendingFactor;

  RoundedPass(RowsModel model) {
    this.model = model;
    kernels = model.vectors.floats();
    scratch = new double[model.drift.length];
    start = FloatKernels.padded(scratch.length);
    floats = start.clone();
  }

  @Override
  public void begin(double unit) {
    this.unit = unit;
    inverseUnit = 1 / unit;
    along = 0;
    RowWeights.divide(model.drift, scratch.length, unit, start);
    System.arraycopy(start, 0, floats, 0, start.length);
  }

  private RoundedColumn column(int k) {
    RoundedColumn column = model.rounded[k];
    return column != null ? column : model.round(k, scratch);
  }

  @Override
  public double curvature(int k) {
    return column(k).curvature();
  }

  @Override
  public double slope(int k) {
    RoundedColumn column = column(k);
    float product = product(column);
    return model.slopes[k] + unit * column.length() * (product - column.along() * along);
  }

  private float product(RoundedColumn column) {
    float[] added = pending;
    if (added != null && column.isDense()) {
      pending = null;
      return kernels.addAndDot(pendingFactor, added, column.values(), floats);
    }
    addPending();
    return column.isDense() ? kernels.dot(column.values(), floats) : column.gather(floats);
  }

  private void addPending() {
    if (pending != null) {
      kernels.addScaled(pendingFactor, pending, floats);
      pending = null;
    }
  }

  @Override
  public void step(int k, double step) {
    RoundedColumn column = column(k);
    float factor = (float) (step * column.length() * inverseUnit);
    if (column.isDense()) {
      addPending();
      pending = column.values();
      pendingFactor = factor;
    } else {
      column.scatter(factor, floats);
      along += factor * column.along();
    }
  }

  @Override
  public void slopes(int first, double[] out) {
    if (!gatherDense(first, out.length)) {
      LossModel.Pass.super.slopes(first, out);
      return;
    }
    addPending();
    kernels.dots(run, 0, out.length, floats, out);
    for (int i = 0; i < out.length; i++) {
      out[i] = model.slopes[first + i] + unit * column(first + i).length() * out[i];
    }
  }

  @Override
  public void steps(int first, double[] steps) {
    if (!gatherDense(first, steps.length)) {
      LossModel.Pass.super.steps(first, steps);
      return;
    }
    for (int i = 0; i < steps.length; i++) {
      factors[i] = steps[i] * column(first + i).length() * inverseUnit;
    }
    kernels.combine(run, 0, steps.length, factors, floats);
  }

  @Override
  public double[][] hessian(int first, int count) {
    if (!gatherDense(first, count)) {
      return model.hessian(first, count);
    }
    double[][] hessian = new double[count][count];
    for (int i = 0; i < count; i++) {
      kernels.dots(run, 0, i + 1, run[i], hessian[i]);
      for (int j = 0; j <= i; j++) {
        hessian[i][j] *= column(first + i).length() * column(first + j).length();
        hessian[j][i] = hessian[i][j];
      }
    }
    return hessian;
  }

  /** Lists a run of columns, and returns whether all are dense. */
  private boolean gatherDense(int first, int count) {
    if (run.length < count) {
      run = new float[count][];
      factors = new double[count];
    }
    boolean dense = true;
    for (int i = 0; i < count; i++) {
      run[i] = column(first + i).values();
      dense &= column(first + i).isDense();
    }
    return dense;
  }

  @Override
  public void end(double[] image) {
    addPending();
    double[] roots = model.weights.roots;
    double mean = along / Math.sqrt(model.weights.total);
    for (int i = 0; i < image.length; i++) {
      image[i] = unit * ((floats[i] - start[i]) - mean * roots[i]);
    }
  }
}
