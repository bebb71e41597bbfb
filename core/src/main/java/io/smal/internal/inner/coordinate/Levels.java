package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.FUSED;
import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;
import static io.smal.internal.problem.SeparableProblem.PROHIBITIVE;

import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.SeparableMeasures;
import io.smal.internal.problem.SeparableProblem;
import java.util.Arrays;

/**
 * The measures on a working set, each at its level: a penalty, or a budget's multiplier. The
 * coefficients fall into blocks, each a whole group or a single one.
 */
final class Levels {
  final double[] sizes;
  final double[] squares;
  final double[] members;

  /** Empty unless there is a total variation, and then the working set is everything. */
  final double[] links;

  final double[] lower;
  final double[] upper;

  /** The start of each block, and the last end. */
  final int[] starts;

  final double[] level;

  /** The least that each level may be. */
  final double[] floor = new double[KINDS];

  final double[] limit = new double[KINDS];

  private final boolean[] kinds = new boolean[KINDS];

  /** The kinds whose levels are to be found. */
  int[] budgets = {};

  Levels(SeparableMeasures measures, int[] columns, double[] level) {
    this.level = level.clone();
    for (int kind = 0; kind < KINDS; kind++) {
      kinds[kind] = measures.has(kind);
    }
    sizes = Maps.pick(measures.sizes, columns);
    squares = Maps.pick(measures.squares, columns);
    members = Maps.pick(measures.members, columns);
    links = measures.has(FUSED) ? Maps.pick(measures.links, columns) : new double[0];
    lower = Maps.pick(measures.box.lower(), columns);
    upper = Maps.pick(measures.box.upper(), columns);
    int[] found = new int[columns.length + 1];
    int blocks = 0;
    for (int k = 0; k < columns.length; ) {
      k += members[k] > 0 ? measures.groups()[measures.groupOf[columns[k]]].length : 1;
      found[++blocks] = k;
    }
    starts = Arrays.copyOf(found, blocks + 1);
  }

  /** Takes a problem's penalties and limits, with the leading norm's level at least that given. */
  void set(SeparableProblem problem, double least) {
    budgets = Arrays.stream(problem.budgets()).filter(kind -> problem.limit(kind) > 0).toArray();
    for (int kind = 0; kind < KINDS; kind++) {
      floor[kind] = kind == problem.measures().leadingNorm() ? least : 0;
      limit[kind] = problem.isBudget(kind) ? problem.limit(kind) : Double.POSITIVE_INFINITY;
      double wanted =
          !problem.isBudget(kind)
              ? problem.factors()[kind]
              : limit[kind] == 0 ? PROHIBITIVE : level[kind] < PROHIBITIVE ? level[kind] : 0;
      level[kind] = Math.max(floor[kind], wanted);
    }
  }

  /** Returns whether the problem has a kind of measure. */
  boolean has(int kind) {
    return kinds[kind];
  }

  int blocks() {
    return starts.length - 1;
  }

  boolean isGroup(int block) {
    return members[starts[block]] > 0;
  }

  /** Returns the slope that the l1 norm can balance in one coefficient. */
  double threshold(int k) {
    return level[L1] * sizes[k];
  }

  /** Returns the curvature that the ridge adds to one coefficient. */
  double ridge(int k) {
    return level[RIDGE] * squares[k];
  }

  double clamp(int k, double value) {
    return value < lower[k] ? lower[k] : value > upper[k] ? upper[k] : value;
  }

  /** Returns whether a coefficient lies at a kink of the l1 norm or on a bound. */
  boolean rests(int k, double value) {
    return (value == 0 && sizes[k] > 0) || value == lower[k] || value == upper[k];
  }

  /** Lists the coefficients that rest, alone or with their whole group, and returns how many. */
  int resting(double[] x, int[] into) {
    int count = 0;
    for (int block = 0; block < blocks(); block++) {
      boolean whole = isGroup(block) && groupNorm(block, x) == 0;
      for (int k = starts[block]; k < starts[block + 1]; k++) {
        into[count] = k;
        count += whole || rests(k, x[k]) ? 1 : 0;
      }
    }
    return count;
  }

  /**
   * Changes the end of a step, so that all that has crossed zero or a bound is left at rest there.
   * Writes the changes, and returns whether there are any.
   */
  boolean cutOff(double[] from, double[] to, double[] changes) {
    boolean changed = false;
    for (int block = 0; block < blocks(); block++) {
      double along = isGroup(block) ? 0 : 1;
      for (int k = starts[block]; k < starts[block + 1]; k++) {
        along += members[k] * from[k] * members[k] * to[k];
      }
      for (int k = starts[block]; k < starts[block + 1]; k++) {
        boolean crosses = along <= 0 || (sizes[k] > 0 && from[k] * to[k] <= 0);
        double kept = crosses ? 0 : clamp(k, to[k]);
        changes[k] = kept - to[k];
        changed |= kept != to[k];
        to[k] = kept;
      }
    }
    return changed;
  }

  double groupNorm(int block, double[] x) {
    double sum = 0;
    for (int k = starts[block]; k < starts[block + 1]; k++) {
      sum += members[k] * x[k] * members[k] * x[k];
    }
    return Math.sqrt(sum);
  }

  /** Returns the value of each kind of measure. */
  double[] values(double[] x) {
    double[] values = new double[KINDS];
    for (int k = 0; k < x.length; k++) {
      values[L1] += sizes[k] * Math.abs(x[k]);
      values[RIDGE] += squares[k] * x[k] * x[k] / 2;
    }
    for (int block = 0; block < blocks(); block++) {
      values[GROUP] += isGroup(block) ? groupNorm(block, x) : 0;
    }
    values[FUSED] = SeparableMeasures.variation(links, x);
    return values;
  }

  /** Returns what the measures of the given values add to the objective. */
  double penalties(double[] values) {
    double penalties = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      penalties += Double.isFinite(limit[kind]) ? 0 : level[kind] * values[kind];
    }
    return penalties;
  }

  /** Returns the change in the measures at their levels, without the cancellation of two sums. */
  double change(double[] from, double[] to) {
    double change = 0;
    for (int block = 0; block < blocks(); block++) {
      double grown = 0;
      for (int k = starts[block]; k < starts[block + 1]; k++) {
        double squared = (to[k] - from[k]) * (to[k] + from[k]);
        change += threshold(k) * (Math.abs(to[k]) - Math.abs(from[k])) + ridge(k) * squared / 2;
        grown += members[k] * members[k] * squared;
      }
      if (grown != 0) {
        change += level[GROUP] * grown / (groupNorm(block, from) + groupNorm(block, to));
      }
    }
    return change;
  }

  /** Scales the measured coefficients down until they meet every limit up to the given one. */
  double[] withinLimits(double[] x, double largest) {
    double[] shrunk = x.clone();
    for (int kind = 0; kind < KINDS; kind++) {
      double value = limit[kind] <= largest ? values(shrunk)[kind] : 0;
      if (value > limit[kind]) {
        double share = kind == RIDGE ? Math.sqrt(limit[kind] / value) : limit[kind] / value;
        double[] weights = kind == GROUP ? members : kind == RIDGE ? squares : sizes;
        Arrays.setAll(shrunk, k -> weights[k] > 0 ? share * shrunk[k] : shrunk[k]);
      }
    }
    return shrunk;
  }
}
