package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Columns;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SeparableProblem;
import java.util.Arrays;

/**
 * A loss's model through its rows. With h their curvatures, a step's image is h times the change in
 * each score, and then the sum of those. Keeping the intercept at its best is the same as taking
 * each column's h-weighted mean off it.
 */
final class RowsModel extends LossModel {
  /** A blocked product of dense columns is about this much faster than one at a time. */
  private static final double BLOCKED_RATE = 1.0 / 4;

  /** An entry of a sparse column takes about as long as so many of a dense one. */
  private static final double SPARSE_ENTRY = 4;

  /** Centring leaves only rounding error of a column below this share of its raw squares. */
  private static final double CONSTANT = 1e-14;

  /** Fewer entries than this stay in the cache from sweep to sweep. */
  private static final long CACHED_ENTRIES = 2_000_000;

  private static final double FIRST_DAMPING = 1e-2;
  private static final double LEAST_DAMPING = 1e-8;
  private static final int MOST_HALVINGS = 40;

  /** A sum over the rows may err by this share. */
  private static final double NOISE = 1e-13;

  private final Columns columns;
  private final RowLosses losses;
  private final double[] scales;
  private final boolean centred;
  private final int rows;
  private final double[] h;
  private final double[] inverses;
  private final double[] scratch;

  /** Each row's slope at the anchor, and then their sum. */
  private final double[] residual;

  private double total;
  private boolean uniform;
  private double damping = FIRST_DAMPING;

  /** For each column, found when first needed. */
  private final double[] means;

  private final double[] curvatures;

  /** The point of the last expansion. */
  private final double[] base;

  private double[] scores;
  private double baseIntercept;
  private double baseValue;
  private double[] baseResidual = {};

  RowsModel(
      SeparableProblem problem,
      RowLosses losses,
      int[] working,
      double[] x,
      double intercept,
      Columns columns) {
    super(x, columns.height() + 1, columns.backend().vectors());
    this.columns = columns;
    this.losses = losses;
    scales = Maps.pick(problem.loss().map().scales(), working);
    centred = problem.loss().intercept() >= 0;
    rows = columns.height();
    h = new double[rows];
    inverses = new double[rows];
    scratch = new double[rows];
    residual = new double[rows + 1];
    means = new double[x.length];
    curvatures = new double[x.length];
    base = x.clone();
    scores = scoresOf(x);
    baseIntercept = intercept;
    baseValue = losses.at(scores, intercept);
    differentiate();
  }

  private double[] scoresOf(double[] step) {
    double[] scaled = new double[step.length];
    for (int k = 0; k < step.length; k++) {
      scaled[k] = scales[k] * step[k];
      work += step[k] == 0 ? 0 : length(k);
    }
    return columns.combine(scaled);
  }

  private void differentiate() {
    losses.derivatives(damping, residual, h);
    double sum = 0;
    total = Double.MIN_NORMAL;
    uniform = true;
    for (int i = 0; i < rows; i++) {
      sum += residual[i];
      total += h[i];
      uniform &= h[i] == h[0];
      inverses[i] = h[i] > Double.MIN_NORMAL ? 1 / h[i] : 0;
    }
    residual[rows] = centred ? sum : 0;
    baseResidual = residual.clone();
    Arrays.fill(drift, 0);
    Arrays.fill(means, centred ? Double.NaN : 0);
    Arrays.fill(curvatures, Double.NaN);
  }

  private double mean(int k) {
    if (Double.isNaN(means[k])) {
      means[k] = columns.dot(k, h) / total;
    }
    return means[k];
  }

  /** Memory delivers several columns side by side much faster than one after another. */
  @Override
  void fetch(int[] some, int count) {
    if (columns.isSparse() || (long) rows * x.length < CACHED_ENTRIES) {
      return;
    }
    double[][] picked = new double[count][];
    Arrays.setAll(picked, s -> columns.values()[some[s]]);
    double[] sums = new double[count];
    vectors.dots(picked, 0, count, h, rows, sums);
    for (int s = 0; centred && s < count; s++) {
      means[some[s]] = Double.isNaN(means[some[s]]) ? sums[s] / total : means[some[s]];
    }
  }

  @Override
  double slope(int k, double[] image) {
    return slopes[k] + scales[k] * (columns.dot(k, image) - mean(k) * image[rows]);
  }

  @Override
  void slopes(int from, int to, double[] image, double[] out) {
    columns.dots(from, to, image, out);
    for (int k = from; k < to; k++) {
      out[k] = slopes[k] + scales[k] * (out[k] - mean(k) * image[rows]);
    }
  }

  @Override
  void anchor() {
    vectors.addScaled(1, drift, residual, rows + 1);
    Arrays.fill(drift, 0);
    System.arraycopy(residual, 0, scratch, 0, rows);
    vectors.addScaled(-residual[rows] / total, h, scratch, rows);
    columns.dots(scratch, slopes);
    for (int k = 0; k < x.length; k++) {
      slopes[k] *= scales[k];
      work += length(k);
    }
  }

  @Override
  double curvature(int k) {
    if (Double.isNaN(curvatures[k])) {
      double raw = columns.squares(k, h);
      double squares = raw - total * mean(k) * mean(k);
      curvatures[k] = squares > CONSTANT * raw ? scales[k] * scales[k] * squares : 0;
    }
    return curvatures[k];
  }

  @Override
  double[][] hessian(int[] some, int[] others) {
    double[][] hessian = columns.pick(some).products(h, columns.pick(others));
    for (int i = 0; i < some.length; i++) {
      double sum = total * mean(some[i]);
      for (int j = 0; j < others.length; j++) {
        hessian[i][j] -= sum * mean(others[j]);
        hessian[i][j] *= scales[some[i]] * scales[others[j]];
      }
    }
    return hessian;
  }

  @Override
  void addImage(int k, double step, double[] image) {
    if (uniform) {
      columns.add(k, scales[k] * step * h[0], image);
    } else {
      columns.addWeighted(k, scales[k] * step, h, image);
    }
    image[rows] += scales[k] * step * total * mean(k);
  }

  @Override
  void addImage(int from, int to, double[] step, double[] image) {
    if (!uniform) {
      super.addImage(from, to, step, image);
      return;
    }
    for (int k = from; k < to; k++) {
      image[rows] += scales[k] * step[k] * total * mean(k);
      step[k] *= scales[k] * h[0];
    }
    columns.add(from, to, step, image);
  }

  @Override
  double[] image(double[] step) {
    double[] image = new double[rows + 1];
    addImageOfScores(scoresOf(step), image);
    return image;
  }

  private void addImageOfScores(double[] change, double[] image) {
    Vectors.addWeighted(1, change, h, image);
    image[rows] += centred ? vectors.dot(change, h, rows) : 0;
  }

  @Override
  double[] imageOfPoint() {
    double[] image = Vectors.difference(residual, baseResidual);
    vectors.addScaled(1, drift, image, image.length);
    addImageOfScores(scores, image);
    return image;
  }

  @Override
  double[] covector(double[] step, double[] image) {
    double[] covector = new double[rows + 1];
    Vectors.addWeighted(1, image, inverses, covector);
    covector[rows] = -image[rows] / total;
    return covector;
  }

  @Override
  double length(int k) {
    return columns.isSparse() ? SPARSE_ENTRY * columns.values()[k].length : rows;
  }

  @Override
  double hessianRate() {
    return columns.isSparse() ? 1 : BLOCKED_RATE;
  }

  @Override
  double value() {
    return isExact() ? vectors.dot(covector(x, residual), residual, rows + 1) / 2 : baseValue;
  }

  @Override
  double intercept() {
    return baseIntercept - (residual[rows] + drift[rows]) / total;
  }

  @Override
  boolean isExact() {
    return losses.isQuadratic();
  }

  @Override
  double interceptDecrement() {
    return isExact() ? 0 : Math.abs(baseResidual[rows]) / Math.sqrt(total);
  }

  @Override
  void expand(Levels levels) {
    double[] step = Vectors.difference(x, base);
    double[] change = scoresOf(step);
    double shift = intercept() - baseIntercept;
    double share = 1;
    for (int halvings = 0; ; halvings++) {
      double[] trial = scores.clone();
      vectors.addScaled(share, change, trial, rows);
      double value = losses.at(trial, baseIntercept + share * shift);
      if (value + levels.change(base, x) <= (1 + NOISE) * baseValue || share == 0) {
        scores = trial;
        baseValue = value;
        break;
      }
      share = halvings < MOST_HALVINGS ? share / 2 : 0;
      for (int k = 0; k < x.length; k++) {
        x[k] = base[k] + share * step[k];
      }
    }
    baseIntercept += share * shift;
    System.arraycopy(x, 0, base, 0, x.length);
    damping =
        share == 1 ? Math.max(LEAST_DAMPING, damping / 10) : Math.min(1, 10 * damping / share);
    differentiate();
  }
}
