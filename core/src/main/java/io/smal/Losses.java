package io.smal;

import io.smal.internal.atom.Coupled;
import io.smal.internal.atom.Multinomial;
import io.smal.internal.atom.Poisson;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.BlockMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Losses of the scores s that an operator gives, summed over its rows with a weight for each. Rows
 * of weight zero are never read.
 */
public final class Losses {
  private Losses() {}

  /**
   * Returns the sum of {@code exp(s) - y s + y log y - y}, half the Poisson deviance of counts y.
   */
  public static ConvexFunction poisson(Operator scores, double[] weights, double[] counts) {
    int[] rows = weightedRows(scores, weights);
    double[] kept = Maps.pick(Checks.finite("counts", counts, scores.rows()), rows);
    Arrays.stream(kept).forEach(count -> Checks.nonnegative("a count", count));
    double level = Poisson.level(kept);
    double[] levels = new double[rows.length];
    Arrays.fill(levels, level);
    AffineMap map = select(scores.plus(-level), rows);
    return ConvexFunction.internal(
        new LocalTerm(new Poisson(kept, levels), map, Maps.pick(weights, rows)));
  }

  /**
   * Returns the sum of {@code log(sum_k exp(s_k)) - s_y} over rows of the classes y, which count
   * from 0.
   *
   * <p>Each class has its own copy of the operator's variables, in the order of {@link
   * Operator#forOutputs}. What all the classes share does not change the loss. So the last class
   * has no intercept, and the operator's offsets are not read.
   */
  public static ConvexFunction multinomial(
      Operator scores, double[] weights, int[] labels, int classes) {
    Checks.require(classes > 1, "the number of classes", "at least 2", classes);
    Checks.require(
        labels.length == scores.rows(), "the number of labels", "" + scores.rows(), labels.length);
    for (int label : labels) {
      Checks.require(0 <= label && label < classes, "a label", "from 0 to " + (classes - 1), label);
    }
    double unit = unit(Checks.finite("weights", Checks.weights(weights), scores.rows()));
    int[] own = labels.clone();
    BlockMatrix contrasts =
        BlockMatrix.contrasting(scores.features(), classes, scores.map().intercept() >= 0, own);
    AffineMap map = scores.scaledLike(contrasts);
    Arrays.setAll(map.signs(), r -> scores.map().signs()[r / (classes - 1)]);
    return coupled(new Multinomial(classes, own, inUnit(weights, unit)), map).times(unit);
  }

  static ConvexFunction coupled(Coupled loss, AffineMap map) {
    return ConvexFunction.internal(new LocalTerm(loss, map, AffineMap.ones(map.rows())));
  }

  /** Returns a power of two near the mean weight. Division by it is exact. */
  static double unit(double[] weights) {
    double mean = Arrays.stream(weights).filter(weight -> weight > 0).average().orElse(1);
    return Math.scalb(1.0, Math.getExponent(mean));
  }

  static double[] inUnit(double[] weights, double unit) {
    return Arrays.stream(weights).map(weight -> weight / unit).toArray();
  }

  private static int[] weightedRows(Operator scores, double[] weights) {
    Checks.finite("weights", Checks.weights(weights), scores.rows());
    return IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
  }

  private static AffineMap select(Operator scores, int[] rows) {
    return Arrays.equals(rows, Maps.range(scores.rows()))
        ? scores.map()
        : Maps.selectRows(scores.map(), rows);
  }
}
