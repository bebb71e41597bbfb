package io.smal.internal.inner.gradient;

import io.smal.internal.problem.Box;
import io.smal.internal.problem.Denoising;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Minimises a linear model, plus a separable quadratic, plus a penalty, over a box. */
final class ProximalStep {
  final Box box;
  final Groups groups;
  final double[] curvatures;

  /** The group norms' subgradient at the last minimiser, for each member. */
  final double[] groupDuals;

  private final double[] linear;
  private @Nullable Chain chain;
  private double[] signal = {};
  private boolean hasSignal;
  private boolean denoises = true;

  /** Neighbours that a jump joins must have equal bounds, and members of groups conic ones. */
  ProximalStep(Box box, Groups groups) {
    this.box = box;
    this.groups = groups;
    curvatures = new double[box.lower().length];
    linear = new double[curvatures.length];
    groupDuals = new double[groups.members().length];
  }

  /** Sets the model {@code <g, x> + lipschitz/2 sum metric (x - y)^2}. */
  void model(double[] y, double[] g, double lipschitz, double[] metric) {
    hasSignal = false;
    for (int j = 0; j < curvatures.length; j++) {
      curvatures[j] = lipschitz * metric[j];
      linear[j] = curvatures[j] * y[j] - g[j];
    }
  }

  void minimize(Penalty penalty, double[] x) {
    if (penalty.hasJumps) {
      if (!denoise(penalty, x)) {
        chain().minimize(curvatures, linear, penalty, x);
      }
    } else {
      for (int j = 0; j < x.length; j++) {
        x[j] =
            (linear[j] - Chain.clamp(linear[j], -penalty.sizes[j], penalty.sizes[j]))
                / curvatures[j];
      }
    }
    box.clamp(x);
    if (penalty.groups > 0) {
      groups.shrink(curvatures, penalty.groups, x, groupDuals);
    } else {
      Arrays.fill(groupDuals, 0);
    }
  }

  /** Jumps alone are found faster by the taut string, until it first gives up. */
  private boolean denoise(Penalty penalty, double[] x) {
    denoises = denoises && !penalty.hasSizes;
    if (denoises) {
      denoises = TautString.attempt(new Denoising(curvatures, signal(), penalty.jumps), x);
    }
    return denoises;
  }

  /** Returns the model's own minimiser, which all the multipliers that are tried on it share. */
  private double[] signal() {
    if (!hasSignal) {
      signal = signal.length > 0 ? signal : new double[linear.length];
      for (int j = 0; j < signal.length; j++) {
        signal[j] = linear[j] / curvatures[j];
      }
      hasSignal = true;
    }
    return signal;
  }

  private Chain chain() {
    chain = chain == null ? new Chain(curvatures.length) : chain;
    return chain;
  }

  /**
   * Writes the subgradients that make the last minimiser x stationary: of each variable's size and
   * bounds together, and of each jump.
   */
  void subgradients(Penalty penalty, double[] x, double[] own, double[] edges) {
    for (int j = 0; j < x.length; j++) {
      own[j] = linear[j] - curvatures[j] * x[j];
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
