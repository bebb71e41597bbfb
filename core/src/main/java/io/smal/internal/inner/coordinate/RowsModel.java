package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Columns;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SeparableProblem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A loss's model through its rows, with the images of {@link RowWeights}. The drift comes from
 * rounded columns, but each anchor is computed from the exact ones, so rounding never adds up.
 */
final class RowsModel extends LossModel {
  /** A blocked product of dense columns is about this much faster than one at a time. */
  private static final double BLOCKED_RATE = 1.0 / 4;

  /** An entry of a sparse column takes about as long as so many of a dense one. */
  private static final double SPARSE_ENTRY = 4;

  private static final double FIRST_DAMPING = 1e-2;

  RowWeights weights;

  /** For each column, found when first needed. */
  final @Nullable RoundedColumn[] rounded;

  /** The last that was found of each, under any weights. Fresh memory would cost more. */
  private final @Nullable RoundedColumn[] stale;

  private final double[] means;

  private final Columns columns;
  private final RowLosses losses;
  private final double[] scales;
  private final boolean centred;
  private final int rows;
  private final double[] lengths;
  private final double[] scratch;

  /** The point of the last expansion, with its scores, intercept, loss and intercept's slope. */
  private final double[] base;

  private double[] scores;
  private double baseIntercept;
  private double baseValue;
  private double baseSlope;

  /** The anchor, with its scores and intercept less the base's, and each row's slope there. */
  private final double[] anchor;

  private final double[] change;
  private double shift;
  private final double[] residual;

  RowsModel(
      SeparableProblem problem,
      RowLosses losses,
      int[] working,
      double[] x,
      double intercept,
      WorkingCopies copies) {
    super(x, copies.exact.height(), copies.exact.backend().vectors());
    this.losses = losses;
    columns = copies.exact;
    rounded = losses.isQuadratic() ? copies.rounded : new RoundedColumn[x.length];
    stale = new RoundedColumn[x.length];
    scales = Maps.pick(problem.loss().map().scales(), working);
    centred = problem.loss().intercept() >= 0;
    rows = columns.height();
    lengths = new double[x.length];
    Arrays.setAll(lengths, k -> length(columns, k));
    scratch = new double[rows];
    means = new double[x.length];
    change = new double[rows];
    residual = new double[rows];
    base = x.clone();
    anchor = x.clone();
    losses.damping = FIRST_DAMPING;
    scores = scoresOf(x);
    baseIntercept = intercept;
    baseValue = losses.at(scores, intercept);
    weights = new RowWeights(differentiate(), centred, vectors);
    Arrays.fill(means, Double.NaN);
  }

  /** Returns the work of reading a column, in entries of a dense one. */
  static double length(Columns columns, int k) {
    return columns.isSparse() ? SPARSE_ENTRY * columns.values()[k].length : columns.height();
  }

  private double[] scoresOf(double[] step) {
    double[] scaled = new double[step.length];
    for (int k = 0; k < step.length; k++) {
      scaled[k] = scales[k] * step[k];
      work += step[k] == 0 ? 0 : length(k);
    }
    return columns.combine(scaled);
  }

  /** Writes the rows' slopes at the base, and returns their curvatures. */
  private double[] differentiate() {
    double[] h = new double[rows];
    losses.derivatives(residual, h);
    baseSlope = centred ? Vectors.sum(residual) : 0;
    return h;
  }

  RoundedColumn round(int k, double[] scratch) {
    RoundedColumn column = weights.round(columns, k, scales[k], scratch, stale[k]);
    rounded[k] = column;
    stale[k] = column;
    return column;
  }

  @Override
  Pass newPass() {
    return new RoundedPass(this);
  }

  @Override
  void anchor() {
    catchUp();
    Arrays.fill(drift, 0);
    columns.dots(residual, slopes);
    for (int k = 0; k < x.length; k++) {
      slopes[k] *= scales[k];
      work += length(k);
    }
  }

  /** Brings the rows' slopes to x, and the intercept to its best there. */
  private void catchUp() {
    if (!Arrays.equals(x, anchor)) {
      double[] moved = scoresOf(Vectors.difference(x, anchor));
      System.arraycopy(x, 0, anchor, 0, x.length);
      vectors.addScaled(1, moved, change, rows);
      Vectors.addWeighted(1, moved, weights.h, residual);
    }
    // The second pass takes off what rounding left of a large mean.
    for (int passes = 0; centred && passes < 2; passes++) {
      double step = -Vectors.sum(residual) / weights.total;
      vectors.addScaled(step, weights.h, residual, rows);
      shift += step;
    }
  }

  @Override
  double curvature(int k) {
    RoundedColumn column = rounded[k];
    return (column != null ? column : round(k, scratch)).curvature();
  }

  @Override
  double[][] hessian(int[] some, int[] others) {
    double[][] hessian = columns.pick(some).products(weights.h, columns.pick(others));
    for (int i = 0; i < some.length; i++) {
      double sum = weights.total * mean(some[i]);
      for (int j = 0; j < others.length; j++) {
        hessian[i][j] -= sum * mean(others[j]);
        hessian[i][j] *= scales[some[i]] * scales[others[j]];
      }
    }
    return hessian;
  }

  private double mean(int k) {
    if (Double.isNaN(means[k])) {
      means[k] = weights.mean(columns, k);
    }
    return means[k];
  }

  @Override
  double[] image(double[] step) {
    return weights.image(scoresOf(step));
  }

  @Override
  void addImage(double[] step, double[] image) {
    Arrays.fill(scratch, 0);
    for (int k = 0; k < step.length; k++) {
      if (step[k] != 0) {
        columns.add(k, scales[k] * step[k], scratch);
      }
    }
    vectors.addScaled(1, weights.image(scratch), image, rows);
  }

  @Override
  void imageOfPoint(double[] image) {
    System.arraycopy(scores, 0, image, 0, rows);
    vectors.addScaled(1, change, image, rows);
    vectors.addScaled(1, drift, weights.image(image), rows);
  }

  @Override
  double[] covector(double[] step, double[] image) {
    return image;
  }

  @Override
  double length(int k) {
    return lengths[k];
  }

  @Override
  double hessianRate() {
    return columns.isSparse() ? 1 : BLOCKED_RATE;
  }

  @Override
  double value() {
    if (!isExact()) {
      return baseValue;
    }
    double[] h = weights.h;
    double squares = 0;
    for (int i = 0; i < rows; i++) {
      squares += h[i] > Double.MIN_NORMAL ? residual[i] / h[i] * residual[i] : 0;
    }
    return squares / 2;
  }

  @Override
  double intercept() {
    catchUp();
    return baseIntercept + shift;
  }

  @Override
  boolean isExact() {
    return losses.isQuadratic();
  }

  @Override
  double interceptDecrement() {
    return isExact() ? 0 : Math.abs(baseSlope) / Math.sqrt(weights.total);
  }

  @Override
  boolean expand(Levels levels) {
    catchUp();
    double[] from = scores;
    double share =
        backtrack(
            base,
            baseValue,
            levels,
            tried -> {
              scores = from.clone();
              vectors.addScaled(tried, change, scores, rows);
              baseValue = losses.at(scores, baseIntercept + tried * shift);
              return baseValue;
            });
    baseIntercept += share * shift;
    shift = 0;
    System.arraycopy(x, 0, base, 0, x.length);
    System.arraycopy(x, 0, anchor, 0, x.length);
    Arrays.fill(change, 0);
    losses.adaptDamping(share);
    double[] h = differentiate();
    if (RowWeights.serveFor(weights.h, h)) {
      return false;
    }
    weights = new RowWeights(h, centred, vectors);
    Arrays.fill(means, Double.NaN);
    Arrays.fill(rounded, null);
    return true;
  }
}
