package io.smal.internal.inner.barrier;

import java.util.Arrays;

/**
 * Euclidean norms of groups of rows. The primal {@code s = (t, q)}, with q to equal z, and the dual
 * {@code l = (mu w, -y)} lie in second-order cones. Nesterov and Todd's scaling W has {@code W l =
 * W^-1 s = v} and {@code W^2 = theta^2 (2 o o' - J)}.
 *
 * <p>A group's compliance is then {@code theta^2 (I + 2 o1 o1')}, where o1 is the tail of o. An
 * auxiliary variable carries the part of rank one. It belongs to the step, and not to the point.
 */
final class BallBlock extends Block {
  private final int[] starts;
  private final int groups;
  private final int firstAuxiliary;
  private final double[] coupling;
  private final double[] theta;
  private final Cones primal;
  private final Cones dual;
  private final Cones primalStep;
  private final Cones dualStep;
  private final Cones point;
  private final Cones scaled;

  /** The primal step if the dual stays. */
  private final Cones wanted;

  private final Cones first;
  private final Cones second;

  BallBlock(
      int function,
      int[] starts,
      GroupedRows map,
      int firstAuxiliary,
      double[] offsets,
      double[] weights) {
    super(function, map, offsets, weights);
    this.starts = starts;
    this.firstAuxiliary = firstAuxiliary;
    groups = starts.length - 1;
    coupling = map.coupling;
    theta = new double[groups];
    primal = new Cones(starts);
    dual = new Cones(starts);
    primalStep = new Cones(starts);
    dualStep = new Cones(starts);
    point = new Cones(starts);
    scaled = new Cones(starts);
    wanted = new Cones(starts);
    first = new Cones(starts);
    second = new Cones(starts);
  }

  @Override
  int pairs() {
    return groups;
  }

  @Override
  void start(double mu, double eta, double[] room) {
    System.arraycopy(z, 0, primal.tail, 0, z.length);
    for (int g = 0; g < groups; g++) {
      double radius = mu * weights[starts[g]];
      double half = eta / (2 * radius);
      primal.head[g] = half + Math.sqrt(half * half + primal.tails(g, primal));
      dual.set(g, radius, -radius / primal.head[g], primal, 0, primal);
    }
  }

  @Override
  void blend(double mu, double[] earlier, double cold) {
    System.arraycopy(earlier, 0, first.tail, 0, z.length);
    for (int g = 0; g < groups; g++) {
      primal.head[g] = cold * primal.head[g] + (1 - cold) * Math.sqrt(primal.tails(g, primal));
      dual.set(g, dual.head[g], cold, dual, cold - 1, first);
    }
  }

  @Override
  void linearise(double mu, double[] diagonal) {
    level = products = give = misfit = 0;
    for (int g = 0; g < groups; g++) {
      double weight = weights[starts[g]];
      double s = Math.sqrt(primal.determinant(g));
      double l = Math.sqrt(dual.determinant(g));
      double product = Math.max(primal.dot(g, dual), s * l);
      double twice = Math.sqrt(2 + 2 * product / (s * l));
      double head = (primal.head[g] / s + dual.head[g] / l) / twice;
      point.set(g, head, 1 / (s * twice), primal, -1 / (l * twice), dual);
      theta[g] = Math.sqrt(s / l);
      scaled.setRotated(g, theta[g], point, 1, dual);
      double stretch = 2 * head * head - 1;
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        y[i] = -dual.tail[i];
        compliance[i] = s / l;
        coupling[i] = point.tail[i] / head;
        slope[i] = 2 * weight * head * point.tail[i] / stretch;
        misfit += Math.abs(y[i] * (z[i] - primal.tail[i]));
      }
      diagonal[firstAuxiliary + g] += l / (2 * s * head * head);
      level += weight * primal.head[g];
      give += weight * weight * s / l / stretch;
      products += product;
    }
  }

  @Override
  void aim(double target, double correction) {
    drift = 0;
    for (int g = 0; g < groups; g++) {
      // With the Jordan product *, wanted = W (v \ r) - s for r = target - (W^-1 ds) * (W dl).
      first.setRotated(g, correction / theta[g], point, -1, primalStep);
      second.setRotated(g, theta[g], point, 1, dualStep);
      double head = target - first.dot(g, second);
      first.set(g, head, -second.head[g], first, -first.head[g], second);
      double quotient = (scaled.head[g] * head - scaled.tails(g, first)) / scaled.determinant(g);
      first.set(g, quotient, 1 / scaled.head[g], first, -quotient / scaled.head[g], scaled);
      wanted.setRotated(g, theta[g], point, 1, first);
      wanted.set(g, wanted.head[g] - primal.head[g], 1, wanted, -1, primal);
      drift += weights[starts[g]] * wanted.head[g];
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        right[i] = wanted.tail[i] - (z[i] - primal.tail[i]);
        drift -= slope[i] * right[i];
      }
    }
  }

  @Override
  void follow(double dmu) {
    primalRate = dualRate = 0;
    for (int g = 0; g < groups; g++) {
      dualStep.head[g] = weights[starts[g]] * dmu;
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        dualStep.tail[i] = -dy[i] - slope[i] * dmu;
      }
      double square = theta[g] * theta[g];
      double along = 2 * square * point.dot(g, dualStep);
      double head = wanted.head[g] - along * point.head[g] + square * dualStep.head[g];
      primalStep.set(g, head, 1, wanted, -along, point);
      primalStep.set(g, head, 1, primalStep, -square, dualStep);
      primalRate = Math.max(primalRate, primal.rate(g, primalStep));
      dualRate = Math.max(dualRate, dual.rate(g, dualStep));
    }
  }

  @Override
  double productsAfter(double primalLength, double dualLength) {
    double sum = 0;
    for (int g = 0; g < groups; g++) {
      sum += primal.dot(g, dual) + dualLength * primal.dot(g, dualStep);
      sum += primalLength * (primalStep.dot(g, dual) + dualLength * primalStep.dot(g, dualStep));
    }
    return sum;
  }

  @Override
  void advance(double primalLength, double dualLength) {
    primal.advance(primalLength, primalStep);
    dual.advance(dualLength, dualStep);
  }

  @Override
  double[] softness() {
    double[] softness = new double[z.length];
    for (int g = 0; g < groups; g++) {
      Arrays.fill(softness, starts[g], starts[g + 1], primal.head[g] / dual.margin(g));
    }
    return softness;
  }
}
