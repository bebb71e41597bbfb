package io.smal;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.internal.cuda.Rig;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The random problems and the judge of {@link StressTest}, on the device. */
@ExtendWith(Rig.class)
final class CudaStressTest {
  @Test
  void noAnswerIsFalseAndNearlyAllAreCertified() {
    Rig.hurry();
    Solver solver = Solver.defaults().withBackend("cuda").withStepLimit(20_000);
    int count = Integer.getInteger("smal.stress", 100);
    List<String> unfinished = new ArrayList<>();
    for (int seed = 0; seed < count; seed++) {
      RandomProblem random = new RandomProblem(seed);
      Solution solution = solver.solve(random.problem());
      String label = "seed " + seed + " (" + random + "): " + solution;
      assertThat(StressTest.fault(random, solution)).as(label).isEmpty();
      if (solution.status() != (random.infeasible ? Status.INFEASIBLE : Status.OPTIMAL)) {
        unfinished.add(label);
      }
    }
    assertThat(unfinished).hasSizeLessThanOrEqualTo(count / 100);
  }
}
