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

  /** Left to itself the solver gives most of these small problems to Newton. */
  @Test
  void acceleratedGradientCertifiesWhatItDoesOnTheHost() {
    Rig.hurry();
    Solver solver =
        Solver.defaults().withBackend("cuda").withInnerSolver(InnerSolver.AG).withStepLimit(3000);
    int certified = 0;
    for (int seed = 0; seed < 40; seed++) {
      RandomProblem random = new RandomProblem(seed);
      Solution solution = solver.solve(random.problem());
      assertThat(StressTest.fault(random, solution)).as("seed %d: %s", seed, solution).isEmpty();
      Solution onHost = solver.withBackend("scalar").solve(random.problem());
      // Rounding alone moves a long solve's steps by half, between two backends of the host too.
      if (2 * Math.min(onHost.steps(), solution.steps()) < 3000) {
        assertThat(solution.status()).as("seed %d", seed).isEqualTo(onHost.status());
      }
      certified += solution.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertThat(certified).as("claims for the judge to check").isGreaterThan(25);
  }
}
