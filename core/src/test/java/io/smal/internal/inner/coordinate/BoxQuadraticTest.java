package io.smal.internal.inner.coordinate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BoxQuadraticTest {
  @Test
  void meetsTheOptimalityConditions() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 5000; trial++) {
      double cross = random.nextDouble(-0.999, 0.999);
      double[][] rows = {{1, cross, random.nextGaussian()}, {cross, 1, random.nextGaussian()}};
      double[] low = random.doubles(2, -1, 0).toArray();
      double[] high = {random.nextDouble(), trial % 2 == 0 ? 0.5 : Double.POSITIVE_INFINITY};
      double[] v = BoxQuadratic.minimiser(rows, low, high);
      for (int b = 0; b < 2; b++) {
        double slope = rows[b][0] * v[0] + rows[b][1] * v[1] + rows[b][2];
        assertThat(v[b]).isBetween(low[b], high[b]);
        assertThat(v[b] == low[b] || slope < 1e-9).isTrue();
        assertThat(v[b] == high[b] || slope > -1e-9).isTrue();
      }
    }
  }

  @Test
  void ofTwoParallelBudgetsOnlyTheTighterHasAMultiplier() {
    double[] none = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    assertThat(BoxQuadratic.minimiser(new double[][] {{1, 2, -3}, {2, 4, -4}}, new double[2], none))
        .containsExactly(3, 0);
    assertThat(BoxQuadratic.minimiser(new double[][] {{1, 2, -3}, {2, 4, -8}}, new double[2], none))
        .containsExactly(0, 2);
  }
}
