package io.smal.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Where a symmetric matrix has entries below its diagonal, by columns, in an order of elimination
 * that keeps the fill low and each subtree of the elimination tree together.
 */
final class SparsePattern {
  /** The variable at each position. */
  final int[] order;

  /** The position of each variable. */
  final int[] rank;

  /** The elimination tree, on positions. */
  final int[] parent;

  /** Column j has the increasing {@link #rows} from {@code start[j]} to {@code start[j + 1]}. */
  final int[] start;

  final int[] rows;

  /** How many entries each column of the factor has below the diagonal. */
  final int[] below;

  private SparsePattern(int[][] neighbours, int[] byDegree) {
    int size = byDegree.length;
    int[] tree = Forests.eliminationTree(neighbours, byDegree, Forests.inverse(byDegree));
    order = Forests.postorder(tree, false);
    Arrays.setAll(order, j -> byDegree[order[j]]);
    rank = Forests.inverse(order);
    parent = Forests.eliminationTree(neighbours, order, rank);
    start = new int[size + 1];
    for (int j = 0; j < size; j++) {
      start[j + 1] = start[j];
      for (int neighbour : neighbours[order[j]]) {
        start[j + 1] += rank[neighbour] > j ? 1 : 0;
      }
    }
    rows = new int[start[size]];
    below = new int[size];
  }

  /** Fills in the rows and counts the factor's entries, unless it is stopped first. */
  private boolean count(int[][] neighbours, AnalysisLimit limit) {
    int[] free = start.clone();
    int[] lastRow = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      if (limit.stopsAfter(i)) {
        return false;
      }
      for (int neighbour : neighbours[order[i]]) {
        int j = rank[neighbour];
        if (j < i) {
          rows[free[j]++] = i;
        }
        // Row i of the factor holds the tree's paths from the matrix's entries up to i.
        for (; j < i && lastRow[j] != i; j = parent[j]) {
          lastRow[j] = i;
          below[j]++;
        }
      }
    }
    return true;
  }

  /** Returns the union of cliques, unless it is seen to be beyond the limit. */
  static Optional<SparsePattern> of(int size, List<int[]> cliques, AnalysisLimit limit) {
    double assembly = 0;
    for (int[] clique : cliques) {
      assembly += clique.length * (clique.length - 1.0) / 2;
      if (Math.max(assembly, Supernodes.work(clique.length, 0)) > limit.work()) {
        return Optional.empty();
      }
    }
    if (limit.stopped().getAsBoolean()) {
      return Optional.empty();
    }
    int[][] neighbours = neighbours(size, cliques);
    return Optional.of(neighbours)
        .filter(unused -> !limit.stopped().getAsBoolean())
        .flatMap(graph -> MinimumDegree.order(graph, limit))
        .map(order -> new SparsePattern(neighbours, order))
        .filter(pattern -> pattern.count(neighbours, limit));
  }

  private static int[][] neighbours(int size, List<int[]> cliques) {
    int[][] members = cliques.toArray(new int[0][]);
    int[] end = new int[size + 1];
    for (int[] clique : members) {
      for (int v : clique) {
        end[v + 1]++;
      }
    }
    for (int v = 0; v < size; v++) {
      end[v + 1] += end[v];
    }
    int[] cliquesOf = new int[end[size]];
    for (int c = 0; c < members.length; c++) {
      for (int v : members[c]) {
        cliquesOf[end[v]++] = c;
      }
    }
    int[][] neighbours = new int[size][];
    int[] found = new int[size];
    int[] foundFor = Maps.range(size);
    for (int v = 0, k = 0; v < size; v++) {
      int count = 0;
      foundFor[v] = v;
      for (; k < end[v]; k++) {
        for (int other : members[cliquesOf[k]]) {
          if (foundFor[other] != v) {
            foundFor[other] = v;
            found[count++] = other;
          }
        }
      }
      neighbours[v] = Arrays.copyOf(found, count);
    }
    return neighbours;
  }

  /** Returns the index in {@link #rows} of the entry between two variables of one clique. */
  int index(int variable, int other) {
    int j = Math.min(rank[variable], rank[other]);
    return Arrays.binarySearch(rows, start[j], start[j + 1], Math.max(rank[variable], rank[other]));
  }
}
