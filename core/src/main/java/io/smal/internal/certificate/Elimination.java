package io.smal.internal.certificate;

import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;

/**
 * Rows of differences in a triangular order. Each is the pivot of one variable, and can take up
 * that variable's residual: along a chain by running sums, and on a graph along a spanning tree. A
 * variable with no pivot is a root, and starts a direction that leaves every pivot row unchanged.
 *
 * <p>A pivot must divide its row's other entries, so that the directions are exact integers.
 */
final class Elimination {
  /** Longer rows, and variables in more directions, are left to the dense factor. */
  private static final int MOST_ENTRIES = 8;

  private static final double LARGEST_INTEGER = 0x1p48;

  /** A row that may become a pivot. Those with most slack go first. */
  private static final class Candidate {
    final LocalDual dual;
    final int row;
    final Maps.Row entries;
    final double slack;
    int unknown;
    int pivot;

    Candidate(LocalDual dual, int row, double slack) {
      this.dual = dual;
      this.row = row;
      this.slack = slack;
      entries = Maps.row(dual.term.map(), row);
    }

    int variable() {
      return entries.indices()[pivot];
    }

    double ratio(int k) {
      return entries.values()[k] / entries.values()[pivot];
    }

    /** Returns the middle variable of a second difference that has its pivot at an end, or -1. */
    int middle() {
      boolean bends = entries.indices().length == 3 && pivot != 1 && ratio(1) == -2;
      return bends && ratio(2 - pivot) == 1 ? entries.indices()[1] : -1;
    }
  }

  private final boolean[] unknown;
  private final BitSet linked = new BitSet();
  private final Map<Integer, List<Candidate>> readers = new HashMap<>();
  private final Map<Integer, Maps.Row> basis = new HashMap<>();
  private final Map<Integer, Candidate> pivotOf = new HashMap<>();
  private final List<Candidate> pivots = new ArrayList<>();
  private final List<Integer> roots = new ArrayList<>();
  private final PriorityQueue<Candidate> ready =
      new PriorityQueue<>((a, b) -> Double.compare(b.slack, a.slack));
  private final int[] variables;

  /** Prepares for some increasing variables, out of so many. */
  Elimination(int[] variables, int all) {
    this.variables = variables;
    unknown = new boolean[all];
    for (int j : variables) {
      unknown[j] = true;
    }
  }

  /** Offers those rows of a term that have at least so much slack. */
  void offer(LocalDual dual, double leastSlack) {
    double[] slack = dual.conjugate.slack(dual.u);
    for (int i = 0; i < slack.length; i++) {
      if (slack[i] >= leastSlack) {
        offer(new Candidate(dual, i, slack[i]));
      }
    }
  }

  private void offer(Candidate candidate) {
    int[] read = candidate.entries.indices();
    for (int j : read) {
      if (read.length == 1
          || read.length > MOST_ENTRIES
          || candidate.dual.term.map().scales()[j] != 1) {
        return;
      }
    }
    for (int j : read) {
      linked.set(j);
      if (unknown[j]) {
        readers.computeIfAbsent(j, unused -> new ArrayList<>()).add(candidate);
        candidate.unknown++;
      }
    }
    if (candidate.unknown == 1) {
      ready.add(candidate);
    }
  }

  /**
   * Chooses the pivots, and returns the free directions.
   *
   * @param first a variable whose direction should come first, such as an intercept, or -1
   */
  Directions directions(int first) {
    for (int next = -1; next < variables.length; next++) {
      while (!ready.isEmpty()) {
        tryPivot(ready.remove());
      }
      int j = next < 0 ? first : variables[next];
      if (j >= 0 && unknown[j]) {
        settle(j, new Maps.Row(new int[] {roots.size()}, new double[] {1}));
        roots.add(j);
      }
    }
    return Directions.of(roots.size(), variables, basis::get);
  }

  private void tryPivot(Candidate candidate) {
    if (candidate.unknown != 1) {
      return;
    }
    while (!unknown[candidate.variable()]) {
      candidate.pivot++;
    }
    double[] values = candidate.entries.values();
    Map<Integer, Double> sums = new TreeMap<>();
    for (int k = 0; k < values.length; k++) {
      double ratio = Math.rint(candidate.ratio(k));
      if (ratio * values[candidate.pivot] != values[k]
          || Rounding.ofProduct(ratio, values[candidate.pivot], values[k]) != 0
          || Math.abs(ratio) > MOST_ENTRIES) {
        return;
      }
      Maps.Row known = basis.get(candidate.entries.indices()[k]);
      for (int l = 0; known != null && l < known.indices().length; l++) {
        sums.merge(known.indices()[l], -ratio * known.values()[l], Double::sum);
      }
    }
    sums.values().removeIf(value -> value == 0);
    if (sums.size() <= MOST_ENTRIES
        && sums.values().stream().allMatch(value -> Math.abs(value) < LARGEST_INTEGER / 8)) {
      pivots.add(candidate);
      candidate.dual.fix(candidate.row);
      pivotOf.put(candidate.variable(), candidate);
      settle(
          candidate.variable(),
          new Maps.Row(
              sums.keySet().stream().mapToInt(Integer::intValue).toArray(),
              sums.values().stream().mapToDouble(Double::doubleValue).toArray()));
    }
  }

  private void settle(int variable, Maps.Row row) {
    unknown[variable] = false;
    basis.put(variable, row);
    for (Candidate reader : readers.getOrDefault(variable, List.of())) {
      if (--reader.unknown == 1) {
        ready.add(reader);
      }
    }
  }

  /** Returns the variables that the offered rows read. */
  BitSet linked() {
    return linked;
  }

  boolean hasPivots() {
    return !pivots.isEmpty();
  }

  int root(int direction) {
    return roots.get(direction);
  }

  /**
   * Moves the pivot rows' duals so that their variables' residuals vanish. What reaches a root is
   * zero if the residual is orthogonal to the directions, and is dropped.
   */
  void eliminate(Residual residual) {
    Map<Integer, Double> slopeRadii = new HashMap<>();
    for (int p = pivots.size() - 1; p >= 0; p--) {
      Candidate pivot = pivots.get(p);
      int j = pivot.variable();
      double value = residual.values[j];
      double radius = residual.radii[j] + slopeRadii.getOrDefault(j, 0.0);
      int[] read = pivot.entries.indices();
      for (int k = 0; k < read.length; k++) {
        if (k != pivot.pivot) {
          boolean carried = carriesSlope(pivot);
          residual.add(
              read[k], -pivot.ratio(k) * value, carried ? 0 : Math.abs(pivot.ratio(k)) * radius);
        }
      }
      if (carriesSlope(pivot)) {
        // x[j] = x[middle] + slope, and the slope is the middle's own plus this row. Radii follow
        // those two sums, where the row's 1, -2, 1 would make them grow exponentially.
        residual.add(pivot.middle(), 0, residual.radii[j]);
        slopeRadii.merge(pivot.middle(), radius, Double::sum);
      }
      Residual.absorb(
          value,
          radius,
          pivot.entries.values()[pivot.pivot],
          pivot.row,
          pivot.dual.corrections,
          pivot.dual.radii);
      residual.settle(j);
    }
    roots.forEach(residual::settle);
  }

  /** Returns whether a second difference continues one that its middle variable is the pivot of. */
  private boolean carriesSlope(Candidate pivot) {
    Candidate before = pivotOf.get(pivot.middle());
    return before != null && before.middle() == pivot.entries.indices()[2 - pivot.pivot];
  }
}
