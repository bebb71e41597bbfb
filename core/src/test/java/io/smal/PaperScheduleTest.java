package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.PaperSchedule.Gamma;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the paper's schedules return, and when they stop. {@link PaperRatesTest} has the rates. */
class PaperScheduleTest {
  private static final ConvexFunction DISTANCE =
      Functions.halfSquaredNorm().of(Operator.identity(3).minus(new double[] {3, 2, 0.25}));

  /** The optimum is (2, 1, 0), with the multiplier 1. */
  private static final Problem SPARSE =
      Problem.minimize(DISTANCE).subjectTo("l1", Functions.l1().atMost(3));

  private static Solution solve(Problem problem, PaperSchedule schedule) {
    return Solver.defaults().withSchedule(schedule).solve(problem);
  }

  private static PaperSchedule geometric() {
    return Schedule.geometric().withGrowth(1.2).withEpochs(12);
  }

  @Test
  void everyFormApproachesTheOptimumAndReportsItsPointTruly() {
    PaperSchedule constant = Schedule.constant().withEpochs(60).withTermination(Gamma.ETA, 1);
    for (PaperSchedule schedule :
        List.of(
            constant,
            constant.withSoftplus(),
            constant.withFixedEta(1e-3).withEpochs(20),
            constant.withStrongConvexity(1),
            constant.withDelta(0.5),
            geometric(),
            geometric().withSoftplus(),
            geometric().withFixedEta(1e-3),
            geometric().withStrongConvexity(1),
            geometric().withRho(1).withoutSmoothing().withEpochs(5))) {
      Solution solution = solve(SPARSE, schedule);
      double[] x = solution.point();
      assertThat(x).containsExactly(new double[] {2, 1, 0}, within(0.1));
      assertThat(solution.multiplier("l1")).isCloseTo(1, within(0.15));
      assertThat(solution.objective()).isCloseTo(DISTANCE.value(x), within(1e-12));
      double excess = Math.max(0, Functions.l1().value(x) / 3 - 1);
      assertThat(solution.violation()).isCloseTo(excess, within(1e-12));
      assertThat(solution.lowerBound().orElseThrow()).isLessThanOrEqualTo(1.03125);
    }
  }

  /**
   * Under {@code x = 0} the epochs of {@code (x - 1)^2 / 2} have {@code x_k = q^k} and {@code
   * lambda_k = 1 - q^k}, for some q that the first epoch shows.
   */
  @Test
  void aConstantRhoReturnsTheMeansOfItsPointsAndMultipliers() {
    Operator x = Operator.identity(2).plus(-1);
    Problem problem =
        Problem.minimize(Functions.halfSquaredNorm().of(x))
            .subjectTo("zero", Operator.sum(2).equalToZero());
    Solver exact = Solver.defaults().withInnerSolver(InnerSolver.NEWTON);
    PaperSchedule schedule = Schedule.constant().withRho(0.5);
    double q = exact.withSchedule(schedule.withEpochs(1)).solve(problem).point()[0];
    assertThat(q).isBetween(0.1, 0.9);
    Solution three = exact.withSchedule(schedule.withEpochs(3)).solve(problem);
    double mean = (q + q * q + q * q * q) / 3;
    assertThat(three.point()).containsExactly(new double[] {mean, mean}, within(1e-6));
    assertThat(three.multiplier("zero")).isCloseTo(1 - mean, within(1e-6));

    Solution last = exact.withSchedule(schedule.withGrowth(1 + 1e-9).withEpochs(3)).solve(problem);
    assertThat(last.point()[0]).isCloseTo(q * q * q, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource
  void terminationSavesStepsAtLittleCostInAccuracy(Gamma gamma) {
    Solution full = solve(SPARSE, geometric());
    Solution early = solve(SPARSE, geometric().withTermination(gamma, 0.1));
    assertThat(early.steps()).isLessThan(full.steps() / 20);
    assertThat(early.point()).containsExactly(full.point(), within(1e-3));
  }

  @Test
  void theOuterCriterionEndsASolveBeforeItsLastEpoch() {
    PaperSchedule schedule = Schedule.geometric().withEpochs(500);
    for (PaperSchedule form : List.of(schedule, schedule.withFixedEta(1e-3))) {
      Solution solution = solve(SPARSE, form.withTermination(Gamma.CONSTANT, 1));
      assertThat(solution.status()).isEqualTo(Status.LIMIT_REACHED);
      assertThat(solution.epochs()).isLessThan(100);
      assertThat(solution.point()).containsExactly(new double[] {2, 1, 0}, within(0.01));
    }
  }

  @Test
  void theOuterCriterionWaitsForTheSmoothingOfAnObjective() {
    Problem lasso = Problem.minimize(DISTANCE.plus(Functions.l1()));
    Solution solution = solve(lasso, Schedule.geometric().withTermination(Gamma.CONSTANT, 1));
    assertThat(solution.point()).containsExactly(new double[] {2, 1, 0}, within(0.01));
  }

  /** The box that a budget implies must not hold the point in the budget's place. */
  @Test
  void aBudgetKeepsItsMultiplierWhereItsOwnBoxWouldBind() {
    Problem problem = Problem.minimize(DISTANCE).subjectTo("linf", Functions.linf().atMost(1));
    assertThat(solve(problem, geometric()).multiplier("linf")).isCloseTo(3, within(0.01));
  }

  @Test
  void statedBoundsHoldExactlyAndHaveMultipliers() {
    Problem problem = SPARSE.subjectTo("cap", Operator.selection(3, 0).plus(-1).atMostZero());
    Solution solution = solve(problem, geometric());
    assertThat(solution.point()[0]).isEqualTo(1);
    assertThat(solution.multiplier("cap")).isCloseTo(1.875, within(0.01));
  }

  @Test
  void aStiffScheduleIsCertifiedByNewtonSteps() {
    Solution solution =
        Solver.defaults()
            .withInnerSolver(InnerSolver.NEWTON)
            .withSchedule(Schedule.geometric().withGrowth(1.5))
            .solve(SPARSE);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.point()).containsExactly(new double[] {2, 1, 0}, within(1e-5));
  }

  @Test
  void aConflictIsProvenAndALimitIsKept() {
    Problem conflict = SPARSE.subjectTo("sum", Operator.sum(3).plus(-5).equalToZero());
    assertThat(solve(conflict, geometric()).status()).isEqualTo(Status.INFEASIBLE);
    for (PaperSchedule schedule : List.of(geometric(), geometric().withoutSmoothing())) {
      Solution solution = Solver.defaults().withStepLimit(7).withSchedule(schedule).solve(SPARSE);
      assertThat(solution.status()).isEqualTo(Status.LIMIT_REACHED);
      assertThat(solution.steps()).isEqualTo(7);
    }
  }

  @Test
  void aBudgetOfZeroGivesAPointNearZero() {
    Problem problem = Problem.minimize(DISTANCE).subjectTo("l1", Functions.l1().atMost(0));
    assertThat(solve(problem, geometric()).point()).containsExactly(new double[3], within(0.01));
  }
}
