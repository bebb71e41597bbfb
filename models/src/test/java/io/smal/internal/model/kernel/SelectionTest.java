package io.smal.internal.model.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The selections of each epoch, against sorting and against trying every kink. */
final class SelectionTest {
  @Test
  void keepsTheLeastKeysInOrder() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double[] keys = random.ints(random.nextInt(60), 0, 20).asDoubleStream().toArray();
      int most = 1 + random.nextInt(30);
      LeastKeys least = new LeastKeys(most);
      for (int i = 0; i < keys.length; i++) {
        if (least.admits(keys[i])) {
          least.add(keys[i], i);
        }
      }
      assertThat(least.drain())
          .isEqualTo(Arrays.copyOf(Vectors.order(keys), Math.min(most, keys.length)));
    }
  }

  @Test
  void noKinkIsABetterIntercept() {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      int rows = 2 + random.nextInt(100);
      double[] targets = random.ints(rows, 0, 2).mapToDouble(k -> 2 * k - 1).toArray();
      targets[0] = -targets[1];
      double[] costs = random.ints(rows, 1, 2 + trial % 3).asDoubleStream().toArray();
      double[] scores = random.ints(rows, 0, 1 + trial).mapToDouble(k -> k / 16.0).toArray();
      scores[0] += trial % 5 == 0 ? 1e6 : 0;
      HingeSum hinge = new HingeSum(targets, costs);
      double best = Double.POSITIVE_INFINITY;
      for (int i = 0; i < rows; i++) {
        best = Math.min(best, hinge.value(scores, targets[i] - scores[i]));
      }
      assertThat(hinge.value(scores, hinge.bestIntercept(scores))).isCloseTo(best, within(1e-6));
    }
  }

  @Test
  void takesTheMiddleOfAFlatStretch() {
    HingeSum hinge = new HingeSum(new double[] {1, -1}, new double[] {1, 1});
    assertThat(hinge.bestIntercept(new double[] {8, -2})).isEqualTo(-3);
  }
}
