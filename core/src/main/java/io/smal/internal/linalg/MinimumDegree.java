package io.smal.internal.linalg;

import java.util.Arrays;
import java.util.Optional;

/**
 * An order of elimination with little fill: approximate minimum degree, as Amestoy, Davis and Duff
 * define it (1996).
 *
 * <p>An eliminated variable becomes an element, which stands for the clique of its neighbours, so
 * the graph never grows. Variables with the same neighbours are merged into one of greater weight.
 */
final class MinimumDegree {
  private static final int NONE = -1;
  private static final int[] EMPTY = {};

  /** A variable with more neighbours than this times the root of the size goes last, unseen. */
  private static final double DENSE = 10;

  /** For a variable, its elements and then its neighbours. For an element, its variables. */
  private final int[][] lists;

  private final int[] length;
  private final int[] elements;

  /** How many variables each stands for, or 0 once it is merged, eliminated or put last. */
  private final int[] weight;

  /** For a variable, a bound on its neighbours' weight. For an element, their weight. */
  private final int[] degree;

  /** For an element that meets the pivot's, the weight of its variables outside the pivot's. */
  private final int[] outside;

  /** The last pivot whose element held this variable, or met this element. */
  private final int[] met;

  /** Links the variables that were merged into one, in a ring. */
  private final int[] twin;

  private final int[] hash;
  private final int[] seen;
  private final int[] clique;
  private final int[] order;
  private final Buckets byDegree;
  private final Buckets byHash;
  private int stamp;
  private int ordered;
  private int remaining;

  private MinimumDegree(int[][] neighbours) {
    int size = neighbours.length;
    lists = new int[size][];
    length = new int[size];
    elements = new int[size];
    weight = new int[size];
    degree = new int[size];
    outside = new int[size];
    met = new int[size];
    twin = Maps.range(size);
    hash = new int[size];
    seen = new int[size];
    clique = new int[size];
    order = new int[size];
    byDegree = new Buckets(size);
    byHash = new Buckets(size);
    Arrays.fill(met, NONE);
    for (int v = 0, last = size; v < size; v++) {
      lists[v] = neighbours[v].clone();
      length[v] = lists[v].length;
      if (length[v] > DENSE * Math.sqrt(size)) {
        order[--last] = v;
      } else {
        weight[v] = 1;
        remaining++;
      }
    }
    for (int v = size - 1; v >= 0; v--) {
      if (weight[v] > 0) {
        for (int neighbour : lists[v]) {
          degree[v] += weight[neighbour];
        }
        byDegree.add(degree[v], v);
      }
    }
  }

  /** Returns the variables in order, unless a factor is beyond the limit. */
  static Optional<int[]> order(int[][] neighbours, AnalysisLimit limit) {
    MinimumDegree graph = new MinimumDegree(neighbours);
    double work = 0;
    for (int pivots = 0; graph.remaining > 0; pivots++) {
      int before = graph.remaining;
      int pivot = graph.byDegree.least();
      graph.eliminate(pivot);
      work += Supernodes.work(before - graph.remaining, graph.degree[pivot]);
      if (work > limit.work() || limit.stopsAfter(pivots)) {
        return Optional.empty();
      }
    }
    return Optional.of(graph.order);
  }

  private void eliminate(int pivot) {
    byDegree.remove(degree[pivot], pivot);
    emit(pivot);
    int count = gather(pivot);
    measureElements(pivot, count);
    for (int k = 0; k < count; k++) {
      prune(clique[k], pivot);
    }
    for (int k = 0; k < count; k++) {
      mergeTwins(hash[clique[k]]);
    }
    int kept = 0;
    int total = 0;
    for (int k = 0; k < count; k++) {
      if (weight[clique[k]] > 0) {
        total += weight[clique[k]];
        clique[kept++] = clique[k];
      }
    }
    for (int k = 0; k < kept; k++) {
      int v = clique[k];
      degree[v] = Math.min(degree[v] + total, remaining) - weight[v];
      byDegree.add(degree[v], v);
    }
    lists[pivot] = Arrays.copyOf(clique, kept);
    degree[pivot] = total;
  }

  private void emit(int variable) {
    int v = variable;
    do {
      order[ordered++] = v;
      v = twin[v];
    } while (v != variable);
    remaining -= weight[variable];
    weight[variable] = 0;
  }

  /** Collects the pivot's neighbours, absorbs its elements, and returns the number collected. */
  private int gather(int pivot) {
    int count = 0;
    for (int k = 0; k < length[pivot]; k++) {
      int entry = lists[pivot][k];
      if (k < elements[pivot]) {
        for (int v : lists[entry]) {
          count = collect(v, pivot, count);
        }
        lists[entry] = EMPTY;
      } else {
        count = collect(entry, pivot, count);
      }
    }
    return count;
  }

  private int collect(int v, int pivot, int count) {
    if (weight[v] == 0 || met[v] == pivot) {
      return count;
    }
    met[v] = pivot;
    byDegree.remove(degree[v], v);
    clique[count] = v;
    return count + 1;
  }

  private void measureElements(int pivot, int count) {
    for (int k = 0; k < count; k++) {
      int v = clique[k];
      for (int a = 0; a < elements[v]; a++) {
        int element = lists[v][a];
        if (met[element] != pivot) {
          met[element] = pivot;
          outside[element] = degree[element];
        }
        outside[element] -= weight[v];
      }
    }
  }

  /**
   * Replaces what the pivot's element covers in a variable's list with that element, and leaves in
   * its degree the weight of the rest. With no rest, eliminating the variable now costs no fill.
   */
  private void prune(int v, int pivot) {
    int[] list = lists[v];
    int kept = 0;
    long rest = 0;
    int sum = 0;
    for (int a = 0; a < elements[v]; a++) {
      int element = list[a];
      if (outside[element] > 0 && lists[element].length > 0) {
        rest += outside[element];
        sum += element;
        list[kept++] = element;
      } else {
        lists[element] = EMPTY;
      }
    }
    int keptElements = kept;
    for (int a = elements[v]; a < length[v]; a++) {
      int neighbour = list[a];
      if (weight[neighbour] > 0 && met[neighbour] != pivot) {
        rest += weight[neighbour];
        sum += neighbour;
        list[kept++] = neighbour;
      }
    }
    if (kept == 0) {
      emit(v);
      return;
    }
    // There is room, since the list held the pivot or one of its elements.
    list[kept] = list[keptElements];
    list[keptElements] = pivot;
    elements[v] = keptElements + 1;
    length[v] = kept + 1;
    degree[v] = (int) Math.min(degree[v], rest);
    hash[v] = Math.floorMod(sum, hash.length);
    byHash.add(hash[v], v);
  }

  /** Empties a bucket, merging those of its variables that have the same list. */
  private void mergeTwins(int bucket) {
    for (int v = byHash.first(bucket); v != NONE; v = byHash.first(bucket)) {
      byHash.remove(bucket, v);
      for (int other = byHash.first(bucket); other != NONE; other = byHash.next(other)) {
        if (sameList(v, other)) {
          byHash.remove(bucket, other);
          weight[v] += weight[other];
          weight[other] = 0;
          int after = twin[v];
          twin[v] = twin[other];
          twin[other] = after;
        }
      }
    }
  }

  private boolean sameList(int v, int other) {
    if (length[v] != length[other] || elements[v] != elements[other]) {
      return false;
    }
    stamp++;
    for (int a = 0; a < length[v]; a++) {
      seen[lists[v][a]] = stamp;
    }
    for (int a = 0; a < length[v]; a++) {
      if (seen[lists[other][a]] != stamp) {
        return false;
      }
    }
    return true;
  }

  /** Variables by a key below their number, the latest first. */
  private static final class Buckets {
    private final int[] first;
    private final int[] next;
    private final int[] previous;
    private int lowest;

    Buckets(int size) {
      first = new int[size];
      next = new int[size];
      previous = new int[size];
      Arrays.fill(first, NONE);
    }

    void add(int key, int v) {
      next[v] = first[key];
      previous[v] = NONE;
      if (first[key] != NONE) {
        previous[first[key]] = v;
      }
      first[key] = v;
      lowest = Math.min(lowest, key);
    }

    /** Leaves {@link #next} of the variable as it was, so that a walk may go on from it. */
    void remove(int key, int v) {
      if (previous[v] == NONE) {
        first[key] = next[v];
      } else {
        next[previous[v]] = next[v];
      }
      if (next[v] != NONE) {
        previous[next[v]] = previous[v];
      }
    }

    int first(int key) {
      return first[key];
    }

    int next(int v) {
      return next[v];
    }

    int least() {
      while (first[lowest] == NONE) {
        lowest++;
      }
      return first[lowest];
    }
  }
}
