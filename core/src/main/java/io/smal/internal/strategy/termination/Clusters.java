package io.smal.internal.strategy.termination;

import io.smal.internal.linalg.Maps;

/** Sets of variables that are to be equal, some of them to a given value. */
final class Clusters {
  private final int[] parents;
  private final double[] pins;
  private final boolean[] pinned;

  Clusters(int variables) {
    parents = Maps.range(variables);
    pins = new double[variables];
    pinned = new boolean[variables];
  }

  void pin(int variable, double value) {
    int root = root(variable);
    pins[root] = value;
    pinned[root] = true;
  }

  void join(int first, int second) {
    int kept = root(first);
    int joined = root(second);
    parents[joined] = kept;
    pins[kept] = pinned[kept] ? pins[kept] : pins[joined];
    pinned[kept] |= pinned[joined];
  }

  private int root(int variable) {
    int j = variable;
    while (parents[j] != j) {
      j = parents[j] = parents[parents[j]];
    }
    return j;
  }

  /** Returns the nearest point to x, in a diagonal metric, that keeps to the sets. */
  double[] level(double[] x, double[] metric) {
    double[] shifts = new double[x.length];
    double[] weights = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      int root = root(j);
      shifts[root] += metric[j] * (x[j] - x[root]);
      weights[root] += metric[j];
    }
    double[] levelled = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      int root = root(j);
      levelled[j] = pinned[root] ? pins[root] : x[root] + shifts[root] / weights[root];
    }
    return levelled;
  }
}
