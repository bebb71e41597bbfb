package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Limits, cancellation and listeners, on a small problem and on one that takes working sets. */
@ParameterizedClass
@CsvSource({"AG,12", "NEWTON,12", "AUTO,300"})
class ControlTest {
  @Parameter(0)
  InnerSolver inner;

  @Parameter(1)
  int columns;

  private Sample sample() {
    return Sample.of(40, columns, 5);
  }

  private Solver solver() {
    return Solver.defaults().withInnerSolver(inner);
  }

  private Solution assertStopsTruthfully(Solver limited, Status status) {
    Sample sample = sample();
    Solution solution = limited.solve(sample.fused());
    Thread.interrupted();
    double[] x = solution.point();
    double usage = Math.max(Measure.L1.value(x, columns) / 3, Measure.TV.value(x, columns) / 1.5);
    assertThat(solution.status()).isEqualTo(status);
    assertThat(solution.objective()).isCloseTo(sample.squaredLossAt(x), within(1e-12));
    assertThat(solution.violation()).isCloseTo(Math.max(0, usage - 1), within(1e-12));
    double bound = solution.lowerBound().orElseThrow();
    assertThat(bound).isLessThanOrEqualTo(solver().solve(sample.fused()).objective());
    assertThat(solution.gap()).isCloseTo(1 - bound / solution.objective(), within(1e-12));
    return solution;
  }

  @Test
  void aStepLimitIsKeptToTheStep() {
    for (int steps = 0; steps < 3; steps++) {
      assertThat(assertStopsTruthfully(solver().withStepLimit(steps), Status.LIMIT_REACHED).steps())
          .isEqualTo(steps);
    }
  }

  @Test
  void aTimeLimitOfZeroAllowsNoStep() {
    Solver hurried = solver().withTimeLimit(Duration.ZERO);
    assertThat(assertStopsTruthfully(hurried, Status.LIMIT_REACHED).steps()).isZero();
  }

  @Test
  void theLongestTimeLimitDoesNotOverflow() {
    assertStopsTruthfully(solver().withTimeLimit(ChronoUnit.FOREVER.getDuration()), Status.OPTIMAL);
  }

  @Test
  void cancellationIsAskedAtEveryStep() {
    AtomicInteger asked = new AtomicInteger();
    Solver cancelling = solver().withCancellation(() -> asked.incrementAndGet() > 3);
    assertThat(assertStopsTruthfully(cancelling, Status.INTERRUPTED).steps()).isBetween(1L, 3L);
  }

  @Test
  void aCancellationInTheLastEpochLeavesNoEstimatedOptimum() {
    Problem problem = Problem.minimize(Sample.of(400, 12, 5).squaredLoss());
    int epochs = solver().solve(problem).epochs();
    AtomicInteger reached = new AtomicInteger();
    Solution solution =
        solver()
            .withListener(progress -> reached.set(progress.epochs()))
            .withCancellation(() -> reached.get() == epochs)
            .solve(problem);
    assertThat(solution.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(solution.lowerBound()).isPresent();
  }

  @Test
  void anInterruptEndsTheSolveAndStaysSet() {
    Solver interrupting = solver().withListener(progress -> Thread.currentThread().interrupt());
    interrupting.solve(sample().fused());
    assertThat(Thread.interrupted()).isTrue();
    assertStopsTruthfully(interrupting, Status.INTERRUPTED);
  }

  @Test
  void listenersSeeWorkAndTheBoundOnlyRise() {
    List<Progress> first = new ArrayList<>();
    List<Progress> second = new ArrayList<>();
    Solution solution =
        solver().withListener(first::add).withListener(second::add).solve(sample().fused());
    assertThat(first).hasSizeGreaterThan(1).isEqualTo(second);
    assertThat(first.stream().map(Progress::epochs).toList())
        .isSorted()
        .endsWith(solution.epochs());
    assertThat(first.stream().map(Progress::steps).toList()).isSorted().endsWith(solution.steps());
    assertThat(first.stream().map(Progress::passes).toList()).isSorted();
    assertThat(first.stream().map(Progress::seconds).toList()).isSorted();
    assertThat(first.stream().map(Progress::lowerBound).toList()).isSorted();
    assertThat(solution.point()).isEqualTo(solver().solve(sample().fused()).point());
  }

  @Test
  void aListenerThatThrowsLeavesItsSessionUsable() {
    AtomicInteger calls = new AtomicInteger();
    Solver failing =
        solver()
            .withListener(
                progress -> {
                  if (calls.incrementAndGet() == 2) {
                    throw new IllegalStateException("disk full");
                  }
                });
    Problem problem = sample().fused();
    try (Session session = failing.openSession()) {
      assertThatThrownBy(() -> session.solve(problem)).hasMessage("disk full");
      assertThat(session.solve(problem).point())
          .containsExactly(solver().solve(problem).point(), within(1e-9));
    }
  }
}
