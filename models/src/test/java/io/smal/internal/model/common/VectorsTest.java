package io.smal.internal.model.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class VectorsTest {
  @Property(tries = 200, seed = "1")
  void aQuantileIsTheFirstValueThatReachesTheTotal(@ForAll long seed) {
    Random random = new Random(seed);
    double[] values = random.ints(1 + random.nextInt(12), 0, 6).asDoubleStream().toArray();
    double[] weights = random.ints(values.length, 0, 3).asDoubleStream().toArray();
    double total = 1 + random.nextInt(12);
    double expected = Double.NaN;
    double sum = 0;
    for (int i : Vectors.order(values)) {
      expected = sum < total ? values[i] : expected;
      sum += weights[i];
    }
    assertThat(Vectors.quantile(values, weights, total)).isEqualTo(expected);
  }
}
