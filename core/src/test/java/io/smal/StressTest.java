package io.smal;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.stress.Referee;
import io.smal.stress.Report;
import io.smal.stress.StressRun;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;

/**
 * Random problems must never get a false answer, and nearly all that are owed a certified one must
 * get it. {@code -Dsmal.stress=20000} runs that many; {@link StressRun} has the other properties.
 */
class StressTest {
  @Test
  void noAnswerIsFalseAndNearlyAllAreCertified() throws InterruptedException, ExecutionException {
    Report report = StressRun.run();
    System.out.print(report);
    assertThat(report.falseAnswers()).as("false answers").isZero();
    assertThat(report.shortThoughOwed())
        .as("unfinished, of %d that are owed a certificate", report.owed())
        .isLessThanOrEqualTo(report.owed() / 200);
  }

  /** Judges a solution from any backend. */
  static Optional<String> fault(RandomProblem random, Solution solution) {
    return Referee.fault(random, solution);
  }
}
