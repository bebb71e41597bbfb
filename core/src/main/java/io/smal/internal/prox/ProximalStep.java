package io.smal.internal.prox;

import io.smal.internal.problem.Box;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Minimises a linear model, plus a separable quadratic, plus a penalty, over a box. */
final class ProximalStep {
  final Box box;
  final Groups groups;
  final double[] heights;

  /** The group norms' subgradient at the last minimiser, for each member. */
  final double[] groupDuals;

  private final double[] pulls;
  private @Nullable Chain chain;

  /** Neighbours that a jump joins must have equal bounds, and members of groups conic ones. */
  ProximalStep(Box box, Groups groups) {
    this.box = box;
    this.groups = groups;
    heights = new double[box.lower().length];
    pulls = new double[heights.length];
    groupDuals = new double[groups.members().length];
  }

  /** Sets the model {@code <g, x> + lipschitz/2 sum metric (x - y)^2}. */
  void model(double[] y, double[] g, double lipschitz, double[] metric) {
    for (int j = 0; j < heights.length; j++) {
      heights[j] = lipschitz * metric[j];
      pulls[j] = heights[j] * y[j] - g[j];
    }
  }

  void minimize(Penalty penalty, double[] x) {
    if (penalty.hasJumps) {
      chain().minimize(heights, pulls, penalty, x);
    } else {
      for (int j = 0; j < x.length; j++) {
        x[j] = (pulls[j] - Chain.clamp(pulls[j], -penalty.sizes[j], penalty.sizes[j])) / heights[j];
      }
    }
    box.clamp(x);
    if (penalty.groups > 0) {
      groups.shrink(heights, penalty.groups, x, groupDuals);
    } else {
      Arrays.fill(groupDuals, 0);
    }
  }

  private Chain chain() {
    chain = chain == null ? new Chain(heights.length) : chain;
    return chain;
  }

  /**
   * Writes the forces that hold the last minimiser x in place: on each variable, from its size and
   * its bounds together, and along each edge.
   */
  void forces(Penalty penalty, double[] x, double[] own, double[] edges) {
    for (int j = 0; j < x.length; j++) {
      own[j] = pulls[j] - heights[j] * x[j];
    }
    for (int i = 0; i < groupDuals.length; i++) {
      own[groups.members()[i]] -= penalty.groups * groups.scales()[i] * groupDuals[i];
    }
    if (penalty.hasJumps) {
      double[] lowest = new double[x.length];
      double[] highest = new double[x.length];
      for (int j = 0; j < x.length; j++) {
        double size = penalty.sizes[j];
        lowest[j] = x[j] <= box.lower()[j] ? Double.NEGATIVE_INFINITY : x[j] > 0 ? size : -size;
        highest[j] = x[j] >= box.upper()[j] ? Double.POSITIVE_INFINITY : x[j] < 0 ? -size : size;
      }
      chain().split(x, penalty, lowest, highest, own, edges);
    }
  }
}
