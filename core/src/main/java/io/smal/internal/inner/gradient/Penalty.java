package io.smal.internal.inner.gradient;

import java.util.Arrays;

/** {@code sum sizes[j] |x[j]| + sum jumps[j] |x[j + 1] - x[j]| + groups (sum of group norms)}. */
final class Penalty {
  final double[] sizes;
  final double[] jumps;
  double groups;
  boolean hasSizes;
  boolean hasJumps;

  Penalty(int variables) {
    sizes = new double[variables];
    jumps = new double[variables];
  }

  void clear() {
    if (hasSizes) {
      Arrays.fill(sizes, 0);
    }
    if (hasJumps) {
      Arrays.fill(jumps, 0);
    }
    groups = 0;
    hasSizes = false;
    hasJumps = false;
  }

  void add(double factor, Penalty other) {
    if (factor > 0 && other.hasSizes) {
      hasSizes = true;
      for (int j = 0; j < sizes.length; j++) {
        sizes[j] += factor * other.sizes[j];
      }
    }
    if (factor > 0 && other.hasJumps) {
      hasJumps = true;
      for (int j = 0; j < jumps.length; j++) {
        jumps[j] += factor * other.jumps[j];
      }
    }
    groups += factor * other.groups;
  }

  double value(double[] x, Groups members) {
    double value = groups > 0 ? groups * members.sumOfNorms(x) : 0;
    for (int j = 0; hasSizes && j < sizes.length; j++) {
      value += sizes[j] * Math.abs(x[j]);
    }
    for (int j = 0; hasJumps && j + 1 < jumps.length; j++) {
      value += jumps[j] * Math.abs(x[j + 1] - x[j]);
    }
    return value;
  }

  /** Returns the slope of the sizes and jumps as the equal entries from..to move together. */
  double slope(double[] x, int from, int to) {
    double total = 0;
    for (int j = from; hasSizes && j < to; j++) {
      total += sizes[j];
    }
    double slope = total * Math.signum(x[from]);
    if (hasJumps) {
      slope += from > 0 ? jumps[from - 1] * Math.signum(x[from] - x[from - 1]) : 0;
      slope += to < x.length ? jumps[to - 1] * Math.signum(x[from] - x[to]) : 0;
    }
    return slope;
  }
}
