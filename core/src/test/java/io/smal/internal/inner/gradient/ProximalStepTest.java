package io.smal.internal.inner.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.problem.Box;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The exact steps against brute force, and against their optimality conditions. */
class ProximalStepTest {
  private static final double FREE = Double.POSITIVE_INFINITY;
  private static final Groups GROUPS =
      new Groups(new int[] {0, 2, 3}, new int[] {2, 0, 1}, new double[] {0.5, -2, 1});

  /** A random {@code sum curvatures (x - targets)^2 / 2} over a box. Whole numbers make ties. */
  private static final class Model {
    final SplittableRandom random;
    final boolean whole;
    final double[] curvatures;
    final double[] targets;
    final ProximalStep step;

    Model(int seed, int size, Groups groups) {
      random = new SplittableRandom(seed);
      whole = random.nextBoolean();
      curvatures = random.doubles(size, -1, 1).map(v -> whole ? 1 : Math.pow(10, v)).toArray();
      targets = random.doubles(size, -4, 4).map(v -> whole ? Math.rint(v) : v).toArray();
      double[][] ends = {{-FREE, FREE}, {0, FREE}, {-FREE, 0}, {-1, 2}, {0.5, 3}};
      double[] chosen = ends[random.nextInt(groups.count() > 0 ? 3 : 5)];
      Box box = new Box(new double[size], new double[size]);
      Arrays.fill(box.lower(), chosen[0]);
      Arrays.fill(box.upper(), chosen[1]);
      step = new ProximalStep(box, groups);
      step.model(targets, new double[size], 1, curvatures);
    }

    double weight() {
      return whole ? random.nextInt(3) : random.nextInt(4) == 0 ? 0 : random.nextDouble(2);
    }

    Penalty penalty() {
      Penalty penalty = new Penalty(curvatures.length);
      Arrays.setAll(penalty.sizes, j -> weight());
      penalty.hasSizes = true;
      penalty.hasJumps = step.groups.count() == 0;
      Arrays.setAll(
          penalty.jumps, j -> penalty.hasJumps && j + 1 < curvatures.length ? weight() : 0);
      penalty.groups = penalty.hasJumps ? 0 : weight();
      return penalty;
    }

    double quadratic(double[] x) {
      double sum = 0;
      for (int j = 0; j < x.length; j++) {
        sum += curvatures[j] * (x[j] - targets[j]) * (x[j] - targets[j]) / 2;
      }
      return sum;
    }

    /** Asserts that nothing on a grid around x is lower, at any of many spacings. */
    void assertLeast(double[] x, ToDoubleFunction<double[]> cost) {
      double[] y = x.clone();
      step.box.clamp(y);
      assertThat(x).containsExactly(y);
      double least = Double.POSITIVE_INFINITY;
      for (double spacing = 1; spacing > 1e-6; spacing /= 10) {
        for (int cell = 0; cell < Math.pow(5, x.length); cell++) {
          for (int j = 0, digits = cell; j < x.length; j++, digits /= 5) {
            y[j] = step.box.clamp(j, x[j] + spacing * (digits % 5 - 2));
          }
          least = Math.min(least, cost.applyAsDouble(y));
        }
      }
      assertThat(cost.applyAsDouble(x)).isCloseTo(least, within(1e-10 * (1 + least)));
    }
  }

  /** A penalty by its definition. Groups must be {@link #GROUPS}. */
  private static double value(Penalty penalty, double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += penalty.sizes[j] * Math.abs(x[j]);
      sum += j > 0 ? penalty.jumps[j - 1] * Math.abs(x[j] - x[j - 1]) : 0;
    }
    return penalty.groups == 0
        ? sum
        : sum + penalty.groups * (Math.hypot(0.5 * x[2], 2 * x[0]) + Math.abs(x[1]));
  }

  private static Model smallModel(int seed) {
    return seed % 3 == 0 ? new Model(seed, 3, GROUPS) : new Model(seed, 1 + seed % 4, Groups.NONE);
  }

  @Test
  void nothingIsLowerThanAPenalisedStep() {
    for (int seed = 0; seed < 600; seed++) {
      Model model = smallModel(seed);
      Penalty penalty = model.penalty();
      double[] x = new double[model.curvatures.length];
      model.step.minimize(penalty, x);
      model.assertLeast(x, y -> model.quadratic(y) + value(penalty, y));
    }
  }

  /** Subgradients of the terms that sum to minus the gradient prove a minimiser. */
  @Test
  void theSubgradientsOnALongChainProveStationarity() {
    int size = 60;
    for (int seed = 0; seed < 300; seed++) {
      Model model = new Model(seed, size, Groups.NONE);
      Penalty penalty = model.penalty();
      double[] x = new double[size];
      double[] own = new double[size];
      double[] edges = new double[size];
      model.step.minimize(penalty, x);
      model.step.subgradients(penalty, x, own, edges);
      for (int j = 0; j < size; j++) {
        double descent = model.curvatures[j] * (model.targets[j] - x[j]);
        assertThat(own[j] + (j > 0 ? edges[j - 1] : 0) - edges[j]).isCloseTo(descent, within(1e-9));
        double least =
            x[j] == model.step.box.lower()[j] ? -FREE : slope(x[j], -1, penalty.sizes[j]);
        double most = x[j] == model.step.box.upper()[j] ? FREE : slope(x[j], 1, penalty.sizes[j]);
        assertThat(own[j]).isBetween(least - 1e-9, most + 1e-9);
        double jump = j + 1 < size ? x[j + 1] - x[j] : 0;
        double weight = penalty.jumps[j];
        assertThat(edges[j])
            .isBetween(slope(jump, -1, weight) - 1e-9, slope(jump, 1, weight) + 1e-9);
      }
    }
  }

  /** The slope of {@code weight |z|} on one side of z. */
  private static double slope(double z, int side, double weight) {
    return weight * (z == 0 ? side : Math.signum(z));
  }

  @Test
  void aBudgetedStepFindsItsMultipliers() {
    for (int seed = 0; seed < 600; seed++) {
      Model model = smallModel(seed);
      Penalty fixed = model.penalty();
      List<Penalty> budgets = List.of(model.penalty(), model.penalty(), model.penalty());
      BudgetedStep step = new BudgetedStep(model.step, fixed, budgets);
      for (int k = 0; k < 3; k++) {
        step.limits[k] = model.weight();
        step.rho[k] = Math.pow(10, model.random.nextDouble(-1, 5));
        step.mu[k] = step.lambda[k] = model.weight();
      }
      double[] x = new double[model.curvatures.length];
      step.minimize(x);
      for (int k = 0; k < 3; k++) {
        double excess = value(budgets.get(k), x) - step.limits[k];
        assertThat(step.mu[k])
            .as("seed %d", seed)
            .isCloseTo(
                Math.max(0, step.lambda[k] + step.rho[k] * excess), within(1e-8 * step.rho[k]));
      }
      model.assertLeast(
          x,
          y -> {
            double cost = model.quadratic(y) + value(fixed, y);
            for (int k = 0; k < 3; k++) {
              cost += step.mu[k] * value(budgets.get(k), y);
            }
            return cost;
          });
    }
  }
}
