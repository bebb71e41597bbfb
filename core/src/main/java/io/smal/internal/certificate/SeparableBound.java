package io.smal.internal.certificate;

import static io.smal.internal.problem.SeparableMeasures.FUSED;
import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.problem.SeparableMeasures;
import io.smal.internal.problem.SeparableProblem;
import java.util.BitSet;

/**
 * The bound from a loss's dual, whose slope r the measures take up one coefficient at a time.
 *
 * <p>Give each measure a level: its penalty, or its budget's multiplier. A norm takes up a slope as
 * large as its level, and a steeper one raises the level that it needs. A ridge or a bound takes up
 * an excess e instead, at a charge of {@code max(e t - ridge t^2 / 2)} over the t that it allows.
 * With the scale s at least each penalty's needed level over its own, every feasible x has
 *
 * <pre>s f(x) >= (the loss's constant at s) - charges - sum (needed level) (limit)</pre>
 */
final class SeparableBound {
  /** The roundings in a slope, in a weight and in a level. */
  private static final double ROUNDING = 8 * Rounding.UNIT;

  private final SeparableProblem problem;
  private final SeparableMeasures measures;
  private final LossDual dual;
  private final double[] levels = new double[KINDS];
  private final BitSet held;
  private final boolean ridgeFirst;
  private double charge;

  /** The level that each measure needs. */
  final double[] needed;

  /**
   * Takes up every slope.
   *
   * @param multipliers for each kind of measure; only those of budgets are read
   * @param held the coefficients whose bounds take up what they can
   * @param ridgeFirst whether a ridge takes up what a norm's level leaves
   */
  SeparableBound(
      SeparableProblem problem,
      LossDual dual,
      double[] multipliers,
      BitSet held,
      boolean ridgeFirst) {
    this.problem = problem;
    this.dual = dual;
    this.held = held;
    this.ridgeFirst = ridgeFirst;
    measures = problem.measures();
    for (int kind = 0; kind < KINDS; kind++) {
      levels[kind] =
          problem.isBudget(kind) ? Math.max(0, multipliers[kind]) : problem.factors()[kind];
    }
    needed = levels.clone();
    if (measures.has(FUSED)) {
      takeUpRuns();
      return;
    }
    takeUpSingles(dual.slopes());
    for (int[] group : measures.groups()) {
      takeUpGroup(group, dual.slopes());
    }
  }

  /** A budget of zero may have any level, so there the l1 norm answers only for whole chains. */
  private void takeUpRuns() {
    FusedLevels fused = new FusedLevels(measures, dual);
    boolean free = problem.isBudget(FUSED) && problem.limit(FUSED) == 0;
    needed[FUSED] = free ? SeparableProblem.PROHIBITIVE : levels[FUSED];
    fused.raise(L1, needed);
    if (free) {
      needed[FUSED] = 0;
      fused.raise(FUSED, needed);
    }
  }

  private void takeUpSingles(double[] slopes) {
    double[] sizes = measures.sizes;
    double[] members = measures.members;
    double level = levels[L1];
    for (int j = 0; j < sizes.length; j++) {
      if (members[j] == 0 && !(most(Math.abs(slopes[j]), j) <= level * sizes[j])) {
        takeUp(j, most(-slopes[j], j), measures.box.upper()[j]);
        takeUp(j, most(slopes[j], j), -measures.box.lower()[j]);
      }
    }
  }

  private double most(double slope, int j) {
    return slope + dual.radius(j) + ROUNDING * Math.abs(slope);
  }

  /** Takes up the rate at which the loss falls in one direction, where a bound lies so far away. */
  private void takeUp(int j, double descent, double reach) {
    double size = measures.sizes[j];
    double excess = descent - levels[L1] * size;
    double ridge = levels[RIDGE] * measures.squares[j];
    boolean free = size == 0 && measures.squares[j] == 0;
    if (excess <= 0 || reach == 0 || free) {
      return;
    }
    if (size == 0 || (ridge > 0 && ridgeFirst) || (held.get(j) && Double.isFinite(reach))) {
      double step = Math.min(excess / ridge, reach);
      charge += step * (excess - ridge * step / 2);
    } else {
      needed[L1] = Math.max(needed[L1], descent / size);
    }
  }

  private void takeUpGroup(int[] group, double[] slopes) {
    double squares = 0;
    double byRidge = 0;
    for (int j : group) {
      double excess = Math.max(0, most(Math.abs(slopes[j]), j) - levels[L1] * measures.sizes[j]);
      double share = excess / measures.members[j];
      squares += share * share;
      byRidge += ridgeFirst ? excess * excess / (2 * levels[RIDGE] * measures.squares[j]) : 0;
    }
    double length = Math.sqrt(squares) * (1 + group.length * ROUNDING);
    if (length > levels[GROUP] && ridgeFirst && Double.isFinite(byRidge)) {
      double left = 1 - levels[GROUP] / length;
      charge += left * left * byRidge;
    } else {
      needed[GROUP] = Math.max(needed[GROUP], length);
    }
  }

  /** Returns the lower bound, which is negative infinity if there is none. */
  double value() {
    double scale = 1;
    for (int kind = 0; kind < KINDS; kind++) {
      boolean fits = problem.isBudget(kind) || needed[kind] <= levels[kind];
      scale = fits ? scale : Math.max(scale, (1 + ROUNDING) * needed[kind] / levels[kind]);
    }
    if (!Double.isFinite(scale)) {
      return Double.NEGATIVE_INFINITY;
    }
    TermDual.Minorant loss = dual.minorant(scale);
    CompensatedSum sum = loss.constant();
    sum.add(-charge);
    sum.widen(ROUNDING * (loss.magnitude() + measures.width() * charge));
    for (int kind : problem.budgets()) {
      sum.addProduct(-needed[kind], problem.limit(kind));
      sum.widen(ROUNDING * needed[kind] * problem.limit(kind));
    }
    CompensatedSum bound = new CompensatedSum();
    // The objective's terms are never negative.
    bound.add(Math.max(0, sum.least() / loss.scale() * (1 - ROUNDING)));
    bound.add(problem.statement().constant());
    return Double.isFinite(bound.least()) ? bound.least() : Double.NEGATIVE_INFINITY;
  }
}
