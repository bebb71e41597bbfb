package io.smal.internal.model.kernel;

import static io.smal.model.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class KernelProgramTest {
  @Property(tries = 40, seed = "1")
  void theProjectionOfTheWeightsIsTheNearestPoint(@ForAll long seed) {
    Random random = new Random(seed);
    KernelWeights weights = new KernelWeights(1 + Math.exp(2 * random.nextGaussian()));
    double[] outside = random.doubles(4, -1, 3).toArray();
    double[] nearest = outside.clone();
    weights.project(nearest);
    double[] normal = IntStream.range(0, 4).mapToDouble(m -> outside[m] - nearest[m]).toArray();
    assertThat(Arrays.stream(nearest).map(t -> Math.pow(t, weights.p())).sum())
        .isBetween(0.0, 1 + 1e-9);
    assertThat(Vectors.dot(normal, nearest)).isCloseTo(weights.value(normal), within(1e-9));
  }

  @Test
  void aRefusalSaysHowMuchMemoryIsNeededAndFree() {
    assertRefused(
        () -> KernelProgram.checkMemory(10, 25_000, 20_000_000_000L),
        "10 kernels on 25,000 rows need 50 GB",
        "16 GB");
  }
}
