package io.smal.stress;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Loss;
import io.smal.Measure;
import io.smal.Status;
import io.smal.stress.Fault.Kind;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Forged answers to: minimise {@code |3 - x|} subject to {@code |x| <= 1}. */
class RefereeTest {
  private static final double NONE = Double.NEGATIVE_INFINITY;

  private static Optional<Kind> fault(
      Status status, double x, double objective, double bound, double gap) {
    Program program =
        new Data(Loss.ABSOLUTE, new double[][] {{1}}, new double[] {3}, false, 1, Storage.DENSE)
            .program();
    program.limit(Expression.of(Measure.L1, 1), 1);
    Instance instance = Instance.of(program, () -> Oracle.solveLinear(program), "forged");
    return new Referee(instance, instance.oracle().get(), 1e-6)
        .fault(new Answer(status, new double[] {x}, objective, bound, gap))
        .map(Fault::kind);
  }

  @Test
  void passesTrueAnswers() {
    assertThat(fault(Status.OPTIMAL, 1, 2, 2 - 1e-6, 5e-7)).isEmpty();
    assertThat(fault(Status.STALLED, 0, 3, 1.5, 0.5)).isEmpty();
    assertThat(fault(Status.LIMIT_REACHED, 2, 1, NONE, 0.1)).isEmpty();
  }

  @Test
  void catchesEachFalseClaim() {
    assertThat(fault(Status.INFEASIBLE, 0, 3, NONE, 1)).contains(Kind.WRONG_STATUS);
    assertThat(fault(Status.UNBOUNDED, 0, 3, NONE, 1)).contains(Kind.WRONG_STATUS);
    assertThat(fault(Status.STALLED, 0, 3, 2 + 1e-11, 1.0 / 3)).contains(Kind.BOUND_ABOVE_OPTIMUM);
    assertThat(fault(Status.OPTIMAL, 1 - 3e-6, 2 + 3e-6, 2, 0)).contains(Kind.NOT_OPTIMAL);
    assertThat(fault(Status.OPTIMAL, 1 + 1e-7, 2 - 1e-7, 2 - 1e-7, 0)).contains(Kind.VIOLATION);
    assertThat(fault(Status.OPTIMAL, 1, 2 + 1e-8, 2, 5e-9)).contains(Kind.WRONG_OBJECTIVE);
    assertThat(fault(Status.STALLED, 1, 2, -2e16, 5e-4)).contains(Kind.WRONG_GAP);
    assertThat(fault(Status.STALLED, 1, 2, 1, 5)).contains(Kind.WRONG_GAP);
    assertThat(fault(Status.OPTIMAL, 1, 2, NONE, 0)).contains(Kind.NO_BOUND);
  }
}
