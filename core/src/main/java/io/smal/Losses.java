package io.smal;

import io.smal.internal.atom.Poisson;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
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
