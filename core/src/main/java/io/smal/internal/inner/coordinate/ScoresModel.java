package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Columns;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The model of a loss whose rows have several scores, or whose Hessian H in the scores is not
 * diagonal. A step's image is a diagonal {@code D >= H} times the change in each score, output by
 * output, and then each output's sum of those.
 *
 * <p>Only the sweeps, in {@link DiagonalPass}, take D for the Hessian. All else uses H, and
 * converges as Newton's method does.
 */
final class ScoresModel extends LossModel {
  /** A blocked product of dense columns is about this much faster than one at a time. */
  private static final double BLOCKED_RATE = 1.0 / 3;

  /** The Hessian's rows are formed so many at a time. */
  private static final int TOGETHER = 32;

  final Columns columns;
  private final ScoreLosses losses;
  final double[] scales;
  final int[] outputOf;
  final int outputs;
  final int rows;

  /** For each column, found when first needed. */
  private final double[] means;

  private final double[] curvatures;

  /** The point of the last expansion, and the image of the step from there to the anchor. */
  private final double[] base;

  private final double[] toAnchor;
  private final double[][] scores;
  private double[] intercepts;
  private double baseValue;
  ScoreExpansion expansion;

  /** The slope in each score at the anchor. */
  private double[][] residual;

  private final double[][] change;
  private final double[][] changedSlopes;

  /** The working columns hold no intercept, though the start may. */
  ScoresModel(
      SeparableProblem problem,
      ScoreLosses losses,
      int[] working,
      double[] x,
      SparsePoint start,
      Columns columns) {
    super(x, losses.outputs() * (columns.height() + 1), columns.backend().vectors());
    this.columns = columns;
    this.losses = losses;
    scales = Maps.pick(problem.loss().map().scales(), working);
    outputOf = Arrays.stream(working).map(losses::outputOf).toArray();
    outputs = losses.outputs();
    rows = columns.height();
    means = new double[x.length];
    curvatures = new double[x.length];
    base = x.clone();
    toAnchor = new double[drift.length];
    change = new double[outputs][rows];
    changedSlopes = new double[outputs][rows];
    scores = scoresOf(x);
    intercepts = losses.intercepts(start);
    baseValue = losses.at(scores, intercepts);
    expansion = losses.expand(vectors);
    residual = expansion.slopesAtBestIntercepts();
    forgetColumns();
  }

  private double[][] scoresOf(double[] step) {
    double[][] sums = new double[outputs][rows];
    for (int k = 0; k < step.length; k++) {
      if (step[k] != 0) {
        columns.add(k, scales[k] * step[k], sums[outputOf[k]]);
        work += length(k);
      }
    }
    return sums;
  }

  private void forgetColumns() {
    Arrays.fill(means, losses.isCentred() ? Double.NaN : 0);
    Arrays.fill(curvatures, Double.NaN);
  }

  double mean(int k) {
    if (Double.isNaN(means[k])) {
      means[k] = columns.dot(k, expansion.diagonal[outputOf[k]]) / expansion.totals[outputOf[k]];
    }
    return means[k];
  }

  /** Writes the change in the slopes over a step that has the given image. */
  void slopeChange(double[] image, double[][] out) {
    for (int o = 0; o < outputs; o++) {
      System.arraycopy(image, o * rows, change[o], 0, rows);
      expansion.recoverChange(o, image[outputs * rows + o], change[o]);
    }
    expansion.multiply(change, out);
  }

  @Override
  void anchor() {
    if (hasDrifted()) {
      slopeChange(drift, changedSlopes);
      for (int o = 0; o < outputs; o++) {
        vectors.addScaled(1, changedSlopes[o], residual[o], rows);
      }
      vectors.addScaled(1, drift, toAnchor, drift.length);
      Arrays.fill(drift, 0);
    }
    for (int k = 0; k < x.length; k++) {
      slopes[k] = scales[k] * columns.dot(k, residual[outputOf[k]]);
      work += length(k);
    }
  }

  boolean hasDrifted() {
    return vectors.dot(drift, drift, drift.length) != 0;
  }

  @Override
  boolean sweepsInHalves() {
    return false;
  }

  @Override
  Pass newPass() {
    return new DiagonalPass(this);
  }

  @Override
  void jump(double[] to) {
    move(to, image(Vectors.difference(to, x)));
  }

  @Override
  double curvature(int k) {
    if (Double.isNaN(curvatures[k])) {
      double raw = columns.squares(k, expansion.diagonal[outputOf[k]]);
      double squares = raw - expansion.totals[outputOf[k]] * mean(k) * mean(k);
      curvatures[k] = squares > RowWeights.CONSTANT * raw ? scales[k] * scales[k] * squares : 0;
    }
    return curvatures[k];
  }

  @Override
  double[][] hessian(int[] some, int[] others) {
    double[][] hessian = new double[some.length][others.length];
    double[][][] products = new double[Math.min(TOGETHER, some.length)][outputs][rows];
    for (int first = 0; first < some.length; first += TOGETHER) {
      int count = Math.min(TOGETHER, some.length - first);
      for (int i = 0; i < count; i++) {
        int k = some[first + i];
        for (int o = 0; o < outputs; o++) {
          Arrays.fill(change[o], o == outputOf[k] ? -scales[k] * mean(k) : 0);
        }
        columns.add(k, scales[k], change[outputOf[k]]);
        expansion.multiply(change, products[i]);
      }
      for (int o = 0; o < outputs; o++) {
        int output = o;
        double[][] ofOutput = new double[count][];
        Arrays.setAll(ofOutput, i -> products[i][output]);
        int[] places =
            IntStream.range(0, others.length).filter(j -> outputOf[others[j]] == output).toArray();
        double[][] dots = dots(ofOutput, Arrays.stream(places).map(j -> others[j]).toArray());
        for (int i = 0; i < count; i++) {
          Maps.place(dots[i], places, hessian[first + i]);
        }
      }
    }
    return hessian;
  }

  /** Returns the product of each of some vectors with each of some scaled columns. */
  private double[][] dots(double[][] some, int[] places) {
    Columns picked = columns.pick(places);
    double[][] dots = new double[some.length][places.length];
    if (!columns.isSparse()) {
      vectors.innerProducts(some, 0, some.length, picked.values(), 0, places.length, rows, dots);
    }
    for (int i = 0; i < some.length; i++) {
      for (int j = 0; j < places.length; j++) {
        dots[i][j] = scales[places[j]] * (columns.isSparse() ? picked.dot(j, some[i]) : dots[i][j]);
      }
    }
    return dots;
  }

  @Override
  double[] image(double[] step) {
    return imageOfScores(scoresOf(step));
  }

  private double[] imageOfScores(double[][] changes) {
    double[] image = new double[drift.length];
    for (int o = 0; o < outputs; o++) {
      weigh(changes[o], expansion.diagonal[o], image, o);
      image[outputs * rows + o] =
          losses.isCentred() ? vectors.dot(changes[o], expansion.diagonal[o], rows) : 0;
    }
    return image;
  }

  /** Writes an entrywise product to one output's part of an image. */
  private void weigh(double[] values, double[] weights, double[] image, int output) {
    double[] product = change[output];
    for (int i = 0; i < rows; i++) {
      product[i] = values[i] * weights[i];
    }
    System.arraycopy(product, 0, image, output * rows, rows);
  }

  @Override
  void imageOfPoint(double[] image) {
    System.arraycopy(imageOfScores(scores), 0, image, 0, image.length);
    vectors.addScaled(1, toAnchor, image, image.length);
    vectors.addScaled(1, drift, image, image.length);
  }

  @Override
  double[] covector(double[] step, double[] image) {
    slopeChange(image, changedSlopes);
    double[] covector = new double[drift.length];
    for (int o = 0; o < outputs; o++) {
      weigh(changedSlopes[o], expansion.inverses[o], covector, o);
    }
    return covector;
  }

  @Override
  double length(int k) {
    return RowsModel.length(columns, k);
  }

  @Override
  double hessianRate() {
    return columns.isSparse() ? 1 : BLOCKED_RATE;
  }

  @Override
  double value() {
    return isExact()
        ? IntStream.range(0, outputs)
            .mapToDouble(o -> Vectors.weightedSquares(residual[o], expansion.inverses[o]) / 2)
            .sum()
        : baseValue;
  }

  @Override
  double intercept() {
    return bestIntercepts(scoresOf(Vectors.difference(x, base)))[0];
  }

  @Override
  SparsePoint point(int[] working) {
    double[] best = bestIntercepts(scoresOf(Vectors.difference(x, base)));
    return losses.withIntercepts(coefficients(working, 0), best);
  }

  private double[] bestIntercepts(double[][] changes) {
    double[] best = intercepts.clone();
    vectors.addScaled(1, expansion.interceptStep(changes), best, outputs);
    return best;
  }

  @Override
  boolean isExact() {
    return losses.isQuadratic();
  }

  @Override
  double interceptDecrement() {
    return isExact() ? 0 : expansion.interceptDecrement();
  }

  @Override
  boolean expand(Levels levels) {
    double[][] changes = scoresOf(Vectors.difference(x, base));
    double[] shifts = expansion.interceptStep(changes);
    double[][] from = scores.clone();
    double[] fromIntercepts = intercepts;
    double share =
        backtrack(
            base,
            baseValue,
            levels,
            tried -> {
              intercepts = fromIntercepts.clone();
              vectors.addScaled(tried, shifts, intercepts, outputs);
              for (int o = 0; o < outputs; o++) {
                scores[o] = from[o].clone();
                vectors.addScaled(tried, changes[o], scores[o], rows);
              }
              baseValue = losses.at(scores, intercepts);
              return baseValue;
            });
    System.arraycopy(x, 0, base, 0, x.length);
    losses.adaptDamping(share);
    ScoreExpansion fresh = losses.expand(vectors);
    boolean renewed = !expansion.follow(fresh);
    if (renewed) {
      expansion = fresh;
      forgetColumns();
    }
    residual = expansion.slopesAtBestIntercepts();
    Arrays.fill(drift, 0);
    Arrays.fill(toAnchor, 0);
    return renewed;
  }
}
