package io.smal.internal.cuda;

import static io.smal.internal.cuda.Problems.COLUMNS;
import static io.smal.internal.cuda.Problems.ROWS;
import static io.smal.internal.cuda.Problems.fusedLasso;
import static io.smal.internal.cuda.Problems.response;
import static io.smal.internal.cuda.Problems.squaredError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.InnerSolver;
import io.smal.Losses;
import io.smal.Operator;
import io.smal.PartialLikelihood;
import io.smal.Problem;
import io.smal.Schedule;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.SolverException;
import io.smal.Status;
import io.smal.SupportFunction;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole solves through the public API, beside the scalar backend. */
@ExtendWith(Rig.class)
final class SolveTest {
  private static final double TOLERANCE = 1e-6;
  private static final Solver CUDA =
      Solver.defaults().withBackend("cuda").withTolerance(TOLERANCE).withStepLimit(300_000);
  private static final Solver SCALAR = Solver.defaults().withBackend("scalar").withTolerance(1e-8);

  @BeforeEach
  void hurry() {
    Rig.hurry();
  }

  @ParameterizedTest
  @MethodSource("io.smal.internal.cuda.Problems#all")
  void acceleratedGradientAgreesWithTheCpu(Problem problem) {
    Solution solution = assertAgrees(CUDA.withInnerSolver(InnerSolver.AG), problem);
    Solution onHost = CUDA.withBackend("scalar").withInnerSolver(InnerSolver.AG).solve(problem);
    assertThat(solution.steps()).isCloseTo(onHost.steps(), withinPercentage(20));
    assertThat(solution.passes()).isCloseTo(onHost.passes(), withinPercentage(20));
    if (!Rig.REAL) {
      assertThat(Register.LAUNCHES.get()).isGreaterThanOrEqualTo(solution.steps());
    }
  }

  @ParameterizedTest
  @MethodSource("io.smal.internal.cuda.Problems#all")
  void newtonAgreesWithTheCpu(Problem problem) {
    assertAgrees(CUDA.withInnerSolver(InnerSolver.NEWTON), problem);
  }

  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "SPARSE"})
  void solvesAWideLassoAsTheSolverSeesFit(Storage storage) {
    Matrix features = Specimen.of(storage, ROWS, 3000, 0).matrix();
    assertAgrees(
        CUDA,
        Problem.minimize(Functions.squaredError(features, response()))
            .subjectTo("l1", Functions.l1().atMost(2)));
  }

  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "SPARSE"})
  void multipliesOnTheDeviceForEveryFamily(Storage storage) {
    int rows = 30;
    Operator scores = Operator.of(Specimen.of(storage, rows, 4, 0).matrix()).withIntercept();
    double[] weights = IntStream.range(0, rows).mapToDouble(i -> (1.0 + i % 2) / rows).toArray();
    int[] labels = IntStream.range(0, rows).map(i -> i % 7 % 3).toArray();
    double[] counts = Arrays.stream(labels).asDoubleStream().toArray();
    boolean[] events = new boolean[rows];
    Arrays.fill(events, 0, 20, true);
    double[] targets = IntStream.range(0, 3 * rows).mapToDouble(Math::sin).toArray();
    ConvexFunction one = Functions.l1().of(Operator.identity(4)).times(0.02);
    ConvexFunction three = Functions.l1().of(Operator.identity(12)).times(0.02);
    for (ConvexFunction objective :
        List.of(
            Losses.poisson(scores, weights, counts).plus(one),
            PartialLikelihood.efron(counts, events, weights).of(scores).plus(one),
            Losses.multinomial(scores, weights, labels, 3).plus(three),
            Functions.mean(Elementwise.halfSquare(), scores.forOutputs(3).minus(targets))
                .plus(three))) {
      for (InnerSolver inner : InnerSolver.values()) {
        assertAgrees(CUDA.withInnerSolver(inner), Problem.minimize(objective));
      }
    }
  }

  @Test
  void multipliesOnTheDeviceForAUsersOwnFunction() {
    SupportFunction absolute =
        new SupportFunction() {
          @Override
          public double value(double[] z) {
            return Arrays.stream(z).map(Math::abs).sum();
          }

          @Override
          public void project(double[] u) {
            Arrays.setAll(u, i -> Math.max(-1, Math.min(1, u[i])));
          }
        };
    ConvexFunction penalty = Functions.support(absolute).of(Operator.identity(COLUMNS));
    assertAgrees(
        CUDA.withInnerSolver(InnerSolver.AG),
        Problem.minimize(squaredError(Storage.DOUBLE).plus(penalty.times(0.3))));
  }

  static Stream<Schedule> paperSchedules() {
    return Stream.of(
        Schedule.geometric().withEpochs(4),
        Schedule.constant().withEpochs(3),
        Schedule.geometric().withSoftplus().withEpochs(4));
  }

  /** These absorb no term, so the whole step is on the device. */
  @ParameterizedTest
  @MethodSource("paperSchedules")
  void followsThePapersSchedulesAsTheCpuDoes(Schedule schedule) {
    Problem problem = fusedLasso(Storage.DOUBLE);
    Solution expected = SCALAR.withSchedule(schedule).withStepLimit(2000).solve(problem);
    Solution actual = CUDA.withSchedule(schedule).withStepLimit(2000).solve(problem);
    assertThat(actual.steps()).isPositive().isEqualTo(expected.steps());
    assertThat(actual.point()).containsExactly(expected.point(), within(1e-8));
    assertThat(actual.passes()).isCloseTo(expected.passes(), withinPercentage(20));
    if (!Rig.REAL) {
      assertThat(Register.STEPS.get()).isGreaterThanOrEqualTo(actual.steps());
    }
  }

  @Test
  void aSolveRepeatsBitForBit() {
    Solver solver = CUDA.withInnerSolver(InnerSolver.AG);
    double[] first = solver.solve(fusedLasso(Storage.SPARSE)).point();
    if (!Rig.REAL) {
      Register.BACKWARDS.set(1);
    }
    assertThat(solver.solve(fusedLasso(Storage.SPARSE)).point()).isEqualTo(first);
  }

  @ParameterizedTest
  @EnumSource(names = {"AG", "NEWTON"})
  void aFailureInTheMiddleOfASolveIsOneLineAndLeavesNothing(InnerSolver inner) {
    Rig.needsStandIn();
    Runnable solve = () -> CUDA.withInnerSolver(inner).solve(fusedLasso(Storage.DOUBLE));
    solve.run();
    long launches = Register.LAUNCHES.get();
    long bytes = Register.PEAK_BYTES.get();
    for (int tenths = 1; tenths < 10; tenths++) {
      Register.LAUNCHES_UNTIL_FAULT.set(launches * tenths / 10);
      assertFails(solve, ".*CUDA device 0 failed in .*");
      Register.FAULT.reset();
      Register.BYTES_GRANTED.set(bytes * tenths / 10);
      assertFails(solve, ".*CUDA device 0 ran out of memory in .*");
      Register.BYTES_GRANTED.reset();
    }
  }

  private static void assertFails(Runnable solve, String message) {
    assertThatThrownBy(solve::run).isInstanceOf(SolverException.class).hasMessageMatching(message);
    Rig.assertNothingIsLeft();
  }

  private static Solution assertAgrees(Solver solver, Problem problem) {
    Solution expected = SCALAR.solve(problem);
    Solution actual = solver.solve(problem);
    assertThat(expected.status()).as("on the CPU: %s", expected).isEqualTo(Status.OPTIMAL);
    assertThat(actual.backend()).isEqualTo("cuda");
    assertThat(actual.status())
        .as("%s after %d steps", actual, actual.steps())
        .isEqualTo(Status.OPTIMAL);
    assertThat(actual.objective())
        .isCloseTo(expected.objective(), within(2 * TOLERANCE * Math.abs(expected.objective())));
    return actual;
  }
}
