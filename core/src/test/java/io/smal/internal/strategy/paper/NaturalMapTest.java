package io.smal.internal.strategy.paper;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.internal.lagrangian.Scales;
import io.smal.internal.problem.Box;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NaturalMapTest {
  private static final double OBJECTIVE = 50;
  private static final Box BOX = new Box(new double[] {-1, 0}, new double[] {3, 0.1});

  private static NaturalMap map() {
    double[] metric = {20, 4000};
    return new NaturalMap(
        new Scales(OBJECTIVE, 0, 0, new double[1], new double[1], metric, new double[2]), BOX);
  }

  /** Lemma 7, (c) implies (b), with gamma down to where a step is lost in x's rounding. */
  @Test
  void vanishesOnlyWhereNoPointOfTheBoxIsMuchLower() {
    SplittableRandom random = new SplittableRandom(1);
    int vanished = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      double[] x = new double[2];
      double[] gradient = new double[2];
      double fall = 0;
      for (int j = 0; j < 2; j++) {
        x[j] = BOX.clamp(j, random.nextDouble(-2, 4) * (j == 0 ? 1 : 0.04));
        gradient[j] = random.nextGaussian() * Math.pow(10, random.nextDouble(-6, 3));
        fall += gradient[j] * (x[j] - (gradient[j] > 0 ? BOX.lower() : BOX.upper())[j]);
      }
      double gamma = Math.pow(10, random.nextDouble(-20, 2));
      double epsilon = Math.pow(10, random.nextDouble(-5, 0));
      if (map().vanishes(x, gradient, gamma, epsilon)) {
        vanished++;
        assertThat(fall).isLessThanOrEqualTo(epsilon * OBJECTIVE);
      }
    }
    assertThat(vanished).isBetween(1000, 19_000);
  }

  @Test
  void vanishesAtACornerThatTheGradientPressesInto() {
    double[] corner = {-1, 0.1};
    assertThat(map().vanishes(corner, new double[] {9, -9}, 1, 1e-12)).isTrue();
    assertThat(map().vanishes(corner, new double[] {9, 9}, 1, 1e-12)).isFalse();
  }
}
