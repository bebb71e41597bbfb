package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Observed rates against Table 2 of the paper, as slopes on logarithmic axes. The problem projects
 * (2, 1/2) on the l1 ball, which gives (1, 0): a corner, where smoothing matters.
 */
class PaperRatesTest {
  private static final double OPTIMUM = 0.625;
  private static final Problem CORNER =
      Problem.minimize(
              Functions.halfSquaredNorm().of(Operator.identity(2).minus(new double[] {2, 0.5})))
          .subjectTo("l1", Functions.l1().atMost(1));

  /** A row of Table 2: the powers of 1 / epsilon that its steps grow by. */
  enum Row {
    SMOOTHED(3, 1.5, 40),
    STRONGLY_CONVEX(2, 1, 40),
    UNSMOOTHED(5, 4, 10);

    final double constantPower;
    final double geometricPower;
    final int epochs;

    Row(double constantPower, double geometricPower, int epochs) {
      this.constantPower = constantPower;
      this.geometricPower = geometricPower;
      this.epochs = epochs;
    }

    PaperSchedule of(PaperSchedule schedule) {
      return switch (this) {
        case SMOOTHED -> schedule;
        case STRONGLY_CONVEX -> schedule.withStrongConvexity(1);
        case UNSMOOTHED -> schedule.withoutSmoothing();
      };
    }
  }

  /** The state after each epoch. */
  private record Run(List<Progress> states) {
    static Run of(PaperSchedule schedule, int epochs) {
      List<Progress> states = new ArrayList<>();
      Solver.defaults()
          .withTolerance(1e-14)
          .withSchedule(schedule.withRho(1).withEpochs(epochs))
          .withListener(states::add)
          .solve(CORNER);
      assertThat(states).hasSize(epochs);
      return new Run(states);
    }

    Progress end() {
      return states.get(states.size() - 1);
    }

    /** Fits log y against log x by least squares, over all but the first fifth of the epochs. */
    double slope(ToDoubleFunction<Progress> y, ToDoubleFunction<Progress> x) {
      List<Progress> late = states.subList(states.size() / 5, states.size());
      double mean = late.stream().mapToDouble(x).map(Math::log).average().orElseThrow();
      double products = 0;
      double squares = 0;
      for (Progress state : late) {
        double run = Math.log(x.applyAsDouble(state)) - mean;
        products += run * Math.log(y.applyAsDouble(state));
        squares += run * run;
      }
      return products / squares;
    }

    double stepsOfEpoch(Progress state) {
      return (double) (state.steps() - states.get(state.epochs() - 2).steps());
    }
  }

  /** The larger of the two errors in the table. */
  private static double error(Progress state) {
    return Math.max(Math.abs(state.objective() - OPTIMUM), state.violation());
  }

  private static double slope(double rise, double run) {
    return Math.log(rise) / Math.log(run);
  }

  /** Here the table's epsilon is the dual error, 1 / K. */
  @ParameterizedTest
  @EnumSource
  void aConstantRhoGainsTheRootOfItsEpochs(Row row) {
    Run run = Run.of(row.of(Schedule.constant()), row.epochs);
    assertThat(run.slope(PaperRatesTest::error, Progress::epochs)).isLessThanOrEqualTo(-0.5);
    // Summing M_k over the epochs adds one to its power. Logarithms account for the distance.
    assertThat(1 + run.slope(run::stepsOfEpoch, Progress::epochs))
        .isCloseTo(row.constantPower, within(0.35));
  }

  @ParameterizedTest
  @EnumSource
  void aGeometricRhoGainsAsMuchAsRho(Row row) {
    double zeta = 1.1;
    int epochs = Math.min(20, row.epochs);
    Run run = Run.of(row.of(Schedule.geometric().withGrowth(zeta)), epochs);
    assertThat(run.slope(PaperRatesTest::error, state -> Math.pow(zeta, state.epochs())))
        .isLessThanOrEqualTo(-1);
    assertThat(run.slope(Progress::steps, state -> 1 / error(state)))
        .isBetween(0.0, row.geometricPower);
  }

  /** With eta and 1 / K in proportion to epsilon, the steps grow by the power 5/2. */
  @Test
  void aFixedEtaAtAConstantRhoSavesHalfAPower() {
    Progress coarse = Run.of(Schedule.constant().withFixedEta(4e-3), 20).end();
    Progress fine = Run.of(Schedule.constant().withFixedEta(1e-3), 80).end();
    assertThat(slope(error(coarse) / error(fine), 4)).isGreaterThanOrEqualTo(0.5);
    assertThat(slope((double) fine.steps() / coarse.steps(), 4)).isCloseTo(2.5, within(0.2));
  }

  /** Theorem 1: a fixed eta leaves an error in proportion to itself. */
  @Test
  void aFixedEtaAtAGeometricRhoEndsAtTheErrorOfItsSmoothing() {
    PaperSchedule doubling = Schedule.geometric().withGrowth(2);
    Progress coarse = Run.of(doubling.withFixedEta(1.0 / 128), 6).end();
    Progress fine = Run.of(doubling.withFixedEta(1.0 / 2048), 10).end();
    double gain = error(coarse) / error(fine);
    assertThat(slope(gain, 16)).isCloseTo(1, within(0.1));
    // The table leaves out logarithms: here a factor K in the steps.
    double effort = ((double) fine.steps() / fine.epochs()) / coarse.steps() * coarse.epochs();
    assertThat(slope(effort, gain)).isLessThanOrEqualTo(1.5);
  }
}
