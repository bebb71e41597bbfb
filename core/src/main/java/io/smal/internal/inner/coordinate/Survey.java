package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;

import java.util.Arrays;

/**
 * The optimality conditions on the whole working set. From them it estimates the gap that a
 * certificate would find, which only decides when to ask for one.
 */
final class Survey {
  /** For each block, by how much its slope exceeds what balances it, in its norm's units. */
  final double[] violations;

  /** The blocks that are not zero, or should not be. */
  final int[] moving;

  /** Whether every block that should move is in use already. */
  boolean settled = true;

  /** The largest violation of a group, over the level of their norm. */
  double steepestGroup;

  /** The groups' norm times its level. */
  final double groupTerm;

  final double objective;
  final double gap;

  /** The largest share by which a budget is exceeded. */
  final double excess;

  private final LossModel model;
  private final Levels levels;
  private final double[] slopes;
  private final double[] worst = new double[KINDS];
  private double alongPoint;
  private double freeDecrement;
  private double byRidge;

  /** The intercept counts only at an expansion, since the model keeps it at its best. */
  Survey(LossModel model, Levels levels, boolean expanded) {
    this.model = model;
    this.levels = levels;
    slopes = model.slopes;
    violations = new double[levels.blocks()];
    int[] found = new int[levels.blocks()];
    int count = 0;
    for (int block = 0; block < found.length; block++) {
      boolean moves = levels.isGroup(block) ? addGroup(block) : addSingle(block);
      found[count] = block;
      count += moves ? 1 : 0;
    }
    moving = Arrays.copyOf(found, count);

    double[] values = levels.values(model.x);
    double loss = Math.max(0, model.value());
    double byNorms = alongPoint;
    for (int kind = 0; kind < KINDS; kind++) {
      boolean budget = Double.isFinite(levels.limit[kind]);
      // A dual that is too steep is scaled down, or raises a budget's multiplier.
      double shrink = worst[kind] > 0 ? worst[kind] / (levels.level[kind] + worst[kind]) : 0;
      boolean binds = budget && levels.level[kind] + worst[kind] > 0 && levels.floor[kind] == 0;
      byNorms += worst[kind] * (binds ? levels.limit[kind] : values[kind]);
      byNorms += budget && levels.level[kind] == 0 ? 0 : shrink * shrink * loss;
    }
    double unspent = 0;
    double most = 0;
    for (int kind : levels.budgets) {
      double slack = levels.limit[kind] - values[kind];
      unspent += (levels.level[kind] - levels.floor[kind]) * Math.abs(slack);
      most = Math.max(most, -slack / levels.limit[kind]);
    }
    excess = most;
    groupTerm = levels.level[GROUP] * values[GROUP];
    objective = loss + levels.penalties(values);
    double free =
        Math.sqrt(2 * objective) * (freeDecrement + (expanded ? model.interceptDecrement() : 0));
    gap = (byRidge < byNorms ? byRidge : byNorms) + free + unspent;
  }

  private boolean addSingle(int block) {
    int k = levels.starts[block];
    double x = model.x[k];
    double violation = Math.abs(residual(k, slopes[k] + levels.ridge(k) * x));
    if (violation > 0 && levels.sizes[k] > 0) {
      violations[block] = violation / levels.sizes[k];
      worst[L1] = Math.max(worst[L1], violations[block]);
      alongPoint += violation * Math.abs(x);
      byRidge += violation * violation / levels.ridge(k);
    } else if (violation > 0 && model.curvature(k) + levels.ridge(k) > 0) {
      violations[block] = Double.POSITIVE_INFINITY;
      freeDecrement += violation / Math.sqrt(model.curvature(k) + levels.ridge(k));
    }
    settled &= x != 0 || violations[block] == 0;
    return x != 0 || violations[block] > 0;
  }

  /** Returns what the l1 norm and the bounds leave of a slope. */
  private double residual(int k, double slope) {
    double x = model.x[k];
    double threshold = levels.threshold(k);
    double upwards = slope + (x >= 0 ? threshold : -threshold);
    double downwards = slope + (x > 0 ? threshold : -threshold);
    return upwards < 0 && x < levels.upper[k]
        ? upwards
        : downwards > 0 && x > levels.lower[k] ? downwards : 0;
  }

  /**
   * The dual's length in a group is that of its residual less the norm's slope. So only the part of
   * the residual along the group counts in full, and the rest by its square.
   */
  private boolean addGroup(int block) {
    double level = levels.level[GROUP];
    double norm = levels.groupNorm(block, model.x);
    double squares = 0;
    double radial = 0;
    for (int k = levels.starts[block]; k < levels.starts[block + 1]; k++) {
      double member = levels.members[k];
      double direction = norm > 0 ? member * model.x[k] / norm : 0;
      double slope = slopes[k] + levels.ridge(k) * model.x[k] + level * member * direction;
      double share = residual(k, slope) / member;
      squares += share * share;
      radial += share * direction;
    }
    double violation = Math.max(0, Math.sqrt(squares) - (norm > 0 ? 0 : level));
    if (violation > 0) {
      double grown = squares - 2 * level * radial;
      double excess =
          norm > 0 ? grown / (Math.sqrt(Math.max(0, level * level + grown)) + level) : violation;
      violations[block] = violation;
      worst[GROUP] = Math.max(worst[GROUP], excess);
      steepestGroup = Math.max(steepestGroup, violation / level);
      alongPoint += Math.abs(radial) * norm;
      byRidge = Double.POSITIVE_INFINITY;
      settled &= norm > 0;
    }
    return norm > 0 || violation > 0;
  }

  /** Returns about the length of the longest image that a step could have. */
  double unit() {
    // No step gains more than the objective, and it gains half its image's square.
    return objective > 0 ? Math.sqrt(objective) : 1;
  }

  /** Returns by how much a norm's level would have to rise to balance every slope. */
  double worst(int kind) {
    return worst[kind];
  }
}
