package io.smal.internal.strategy.separable;

import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.L1;

import io.smal.internal.problem.SeparableMeasures;
import java.util.BitSet;

/**
 * Ranks the coefficients and groups that rest at zero. The score of each is the level of the
 * leading norm below which the loss's slope would move it.
 */
final class Screening {
  /** Scores are ranked by counting, in so many bins up to the largest that matters. */
  private static final int BINS = 2048;

  /** Each member of a group has the group's score. */
  private final double[] scores;

  Screening(SeparableMeasures measures, double[] slopes, double[] levels) {
    scores = new double[measures.width()];
    // Outside the groups, an l1 norm that does not lead has a level of its own.
    double ratio = measures.has(GROUP) ? levels[GROUP] / levels[L1] : 1;
    for (int j = 0; j < scores.length; j++) {
      scores[j] = measures.sizes[j] > 0 ? ratio * Math.abs(slopes[j]) / measures.sizes[j] : 0;
    }
    for (int j = 0; measures.isBounded() && j < scores.length; j++) {
      scores[j] = measures.box.clamp(j, -slopes[j]) == 0 ? 0 : scores[j];
    }
    for (int[] group : measures.groups()) {
      double squares = 0;
      for (int j : group) {
        double excess = Math.max(0, Math.abs(slopes[j]) - levels[L1] * measures.sizes[j]);
        squares += excess * excess / (measures.members[j] * measures.members[j]);
      }
      double score = Math.sqrt(squares);
      for (int j : group) {
        scores[j] = score;
      }
    }
  }

  /** Returns the highest score of the coefficients outside a set. */
  double highest(BitSet set) {
    double highest = 0;
    for (int j = 0; j < scores.length; j++) {
      highest = scores[j] > highest && !set.get(j) ? scores[j] : highest;
    }
    return highest;
  }

  /** Returns how many coefficients outside a set would move at a level. */
  int countAbove(double level, BitSet set) {
    int count = 0;
    for (int j = 0; j < scores.length; j++) {
      count += scores[j] > level && !set.get(j) ? 1 : 0;
    }
    return count;
  }

  /** Adds to a set the coefficients that score highest, at most so many and all above a level. */
  void addBest(int most, double level, BitSet set) {
    int[] candidates = new int[scores.length];
    int count = 0;
    double top = level;
    for (int j = 0; j < scores.length; j++) {
      if (scores[j] > level && !set.get(j)) {
        candidates[count++] = j;
        top = scores[j] > top && scores[j] < Double.POSITIVE_INFINITY ? scores[j] : top;
      }
    }
    double scale = (BINS - 1) / (top - level);
    int[] counts = new int[BINS];
    for (int c = 0; c < count; c++) {
      counts[Math.min(BINS - 1, (int) ((scores[candidates[c]] - level) * scale))]++;
    }
    int lowest = BINS - 1;
    int room = most;
    for (; lowest > 0 && counts[lowest] < room; lowest--) {
      room -= counts[lowest];
    }
    for (int c = 0; c < count; c++) {
      double bin = (scores[candidates[c]] - level) * scale;
      if (bin >= lowest + 1 || (!(bin < lowest) && room-- > 0)) {
        set.set(candidates[c]);
      }
    }
  }
}
