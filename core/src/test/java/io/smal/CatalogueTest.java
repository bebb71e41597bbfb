package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each inner solver, and the paper's schedule, on each problem of {@link Known#catalogue}. */
class CatalogueTest {
  static Stream<Arguments> cases() {
    return Known.catalogue().stream()
        .flatMap(known -> Arrays.stream(InnerSolver.values()).map(i -> Arguments.of(known, i)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isSolvedAndCertified(Known known, InnerSolver inner) {
    Solver solver = Solver.defaults().withTolerance(1e-8).withStepLimit(100_000);
    Solution solution = solver.withInnerSolver(inner).solve(known.problem());
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    assertThat(solution.gap()).isLessThanOrEqualTo(1e-8);
    assertThat(solution.violation()).isLessThanOrEqualTo(1e-10);
    assertAnswer(known, solution, 1.01e-8 * Math.max(1e-4, Math.abs(known.objective())), 1e-3);
  }

  @ParameterizedTest
  @MethodSource("io.smal.Known#catalogue")
  void isApproachedByTheGeometricSchedule(Known known) {
    PaperSchedule schedule = Schedule.geometric().withGrowth(1.5).withEpochs(20);
    Solver solver = Solver.defaults().withSchedule(schedule);
    Solution solution = solver.withInnerSolver(InnerSolver.NEWTON).solve(known.problem());
    assertThat(solution.status()).isIn(Status.OPTIMAL, Status.LIMIT_REACHED);
    assertAnswer(known, solution, 1e-3, 1e-2);
  }

  private static void assertAnswer(Known known, Solution solution, double error, double distance) {
    assertThat(solution.objective()).isCloseTo(known.objective(), within(error));
    assertThat(solution.point()).containsExactly(known.point(), within(distance));
    assertThat(solution.lowerBound().orElse(Double.NEGATIVE_INFINITY))
        .isLessThanOrEqualTo(known.objective() + 1e-12);
    known
        .multipliers()
        .forEach(
            (name, rows) ->
                assertThat(solution.rowMultipliers(name)).containsExactly(rows, within(distance)));
  }
}
