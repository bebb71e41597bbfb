package io.smal.internal.certificate;

import static io.smal.internal.problem.SeparableMeasures.FUSED;
import static io.smal.internal.problem.SeparableMeasures.L1;

import io.smal.internal.linalg.Rounding;
import io.smal.internal.problem.Runs;
import io.smal.internal.problem.Runs.Run;
import io.smal.internal.problem.SeparableMeasures;

/**
 * The levels that an l1 norm and a total variation need, to take up a loss's slopes r together.
 *
 * <p>Any x is a sum of its level sets, and so of runs of equal coefficients, in which both measures
 * add up. So it is enough that on every run, {@code |sum r|} is at most the run's two measures at
 * their levels.
 */
final class FusedLevels {
  private static final int MOST_RAISES = 60;

  private final SeparableMeasures measures;
  private final LossDual dual;

  /** Covers the rounding of a sum along the chain, as a share of its terms. */
  private final double rounding;

  FusedLevels(SeparableMeasures measures, LossDual dual) {
    this.measures = measures;
    this.dual = dual;
    rounding = 4 * (measures.width() + 8) * Rounding.UNIT;
  }

  /** Raises one kind's level until every run is covered, by Dinkelbach's method. */
  void raise(int kind, double[] levels) {
    for (int sign = -1; sign <= 1; sign += 2) {
      Run run = steepest(sign, levels);
      for (int raises = 0; !(run.slope() >= 0); raises++) {
        if (raises == MOST_RAISES) {
          levels[kind] = Double.POSITIVE_INFINITY;
          return;
        }
        levels[kind] = (1 + rounding) * (levels[kind] - run.slope() / measure(kind, run));
        run = steepest(sign, levels);
      }
    }
  }

  private Run steepest(int sign, double[] levels) {
    int width = measures.width();
    double[] inside = new double[width];
    double[] opening = new double[width];
    double[] closing = new double[width];
    for (int j = 0; j < width; j++) {
      double slope = dual.slopes()[j];
      double doubt = (1 + rounding) * dual.radius(j) + rounding * Math.abs(slope);
      inside[j] = sign * slope - doubt + (1 - rounding) * levels[L1] * measures.sizes[j];
      closing[j] = (1 - rounding) * levels[FUSED] * measures.links[j];
      opening[j] = j == 0 ? 0 : closing[j - 1];
    }
    return Runs.steepest(inside, opening, closing, 0, width);
  }

  private double measure(int kind, Run run) {
    if (kind == FUSED) {
      return (run.from() == 0 ? 0 : measures.links[run.from() - 1]) + measures.links[run.to() - 1];
    }
    double size = 0;
    for (int j = run.from(); j < run.to(); j++) {
      size += measures.sizes[j];
    }
    return size;
  }
}
