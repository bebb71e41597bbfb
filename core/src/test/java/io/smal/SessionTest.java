package io.smal;

import static io.smal.Known.distanceFrom;
import static io.smal.Known.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.matrix.Matrix;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Warm starts, and sequences of problems that share their functions. */
class SessionTest {
  private static final Solver SOLVER = Solver.defaults().withStepLimit(100_000);

  private static void assertSameOptimum(Solution solution, Solution cold) {
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(cold.objective(), withinPercentage(2e-4));
  }

  @ParameterizedTest
  @CsvSource({"SQUARED,12,AG", "SQUARED,12,NEWTON", "ABSOLUTE,12,NEWTON", "SQUARED,300,AUTO"})
  void aWarmPathMatchesColdSolvesInFewerSteps(Loss loss, int columns, InnerSolver inner) {
    Sample sample = Sample.of(40, columns, 6);
    Problem free = Problem.minimize(loss.of(sample.scores(), sample.response(), 1));
    ConvexFunction l1 = Measure.L1.of(columns);
    Solver solver = SOLVER.withInnerSolver(inner);
    long saved = 0;
    try (Session session = solver.openSession()) {
      Solution warm = session.solve(free.subjectTo("l1", l1.atMost(3)));
      for (int step = 1; step <= 10; step++) {
        Problem problem = free.subjectTo("l1", l1.atMost(3 + 0.05 * step));
        Solution cold = solver.solve(problem);
        warm = session.solve(problem, warm);
        assertSameOptimum(warm, cold);
        saved += cold.steps() - warm.steps();
      }
    }
    assertThat(saved).isPositive();
  }

  @Test
  void multipliesOnTheBackendThatASolveHasChosen() {
    Matrix matrix = Matrix.of(new double[][] {{1, 2}, {3, 4}, {0, -1}});
    double[][] vectors = {{1, 0}, {2, -1}};
    Session session = SOLVER.openSession();
    assertThatIllegalStateException()
        .isThrownBy(() -> session.multiply(matrix, new int[] {0, 1}, vectors))
        .withMessage("the session has solved nothing yet");
    session.solve(Sample.of(40, 12, 6).fused());
    assertThat(session.multiply(matrix, new int[] {0, 1}, vectors))
        .isEqualTo(new double[][] {{1, 3, 0}, {0, 2, 1}});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.multiply(matrix, new int[] {1, 1}, vectors))
        .withMessageContaining("after the one before");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.multiply(matrix, new int[] {0, 1}, new double[1][3]))
        .withMessageContaining("must be 2, not 3");
    session.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> session.multiply(matrix, new int[] {0, 1}, vectors))
        .withMessage("the session is closed");
  }

  @ParameterizedTest
  @EnumSource
  void aSolutionNeedsLittleMoreWork(InnerSolver inner) {
    Problem problem = Sample.of(40, 12, 6).fused();
    Solver solver = SOLVER.withInnerSolver(inner);
    Solution first = solver.solve(problem);
    Solution again = solver.solve(problem, first);
    assertSameOptimum(again, first);
    assertThat(again.steps()).isLessThan(first.steps() / 2);
  }

  @Test
  void aStartIsInTheUsersVariablesAndIsNotChanged() {
    Sample sample = Sample.of(40, 3, 6);
    double[] start = {0.5, 0.25, 0, 4};
    Solution unmoved = SOLVER.withStepLimit(0).solve(sample.fused(), start);
    assertThat(unmoved.point()).containsExactly(start, within(1e-12));
    assertSameOptimum(SOLVER.solve(sample.fused(), start), SOLVER.solve(sample.fused()));
    assertThat(start).containsExactly(0.5, 0.25, 0, 4);
  }

  @ParameterizedTest
  @EnumSource
  void aDistantStartDoesNoHarm(InnerSolver inner) {
    Problem problem = Sample.of(40, 3, 6).fused();
    Solution solution = SOLVER.withInnerSolver(inner).solve(problem, vector(1e6, -1e6, 3, 1e7));
    assertSameOptimum(solution, SOLVER.solve(problem));
  }

  /** The duals of one function are no duals of another, and must not reach its certificate. */
  @ParameterizedTest
  @EnumSource
  void anyProblemOfTheSameLengthCanGiveTheStart(InnerSolver inner) {
    List<Known> catalogue = Known.catalogue().stream().filter(k -> k.point().length == 3).toList();
    Solver solver = SOLVER.withInnerSolver(inner);
    for (Known earlier : catalogue) {
      Solution start = SOLVER.solve(earlier.problem());
      for (Known known : catalogue) {
        Solution solution = solver.solve(known.problem(), start);
        String label = known + " after " + earlier + ": " + solution;
        assertThat(solution.status()).as(label).isEqualTo(Status.OPTIMAL);
        assertThat(solution.objective()).as(label).isCloseTo(known.objective(), within(2e-5));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aProblemWithoutASolutionCanGiveTheStart(InnerSolver inner) {
    Problem base =
        Problem.minimize(distanceFrom(1, 2)).subjectTo("a", Operator.sum(2).plus(-4).equalToZero());
    Solver solver = SOLVER.withInnerSolver(inner);
    Solution conflict = solver.solve(base.subjectTo("b", Functions.l1().atMost(3.9)));
    Solution ray = solver.solve(Problem.minimize(Functions.linear(-1, 2)));
    assertThat(conflict.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(ray.status()).isEqualTo(Status.UNBOUNDED);
    Problem problem = base.subjectTo("b", Functions.l1().atMost(5));
    assertSameOptimum(solver.solve(problem, conflict), solver.solve(problem));
    assertSameOptimum(solver.solve(problem, ray), solver.solve(problem));
  }

  @Test
  void aSharedFunctionCanChangeItsRole() {
    Sample sample = Sample.of(40, 6, 6);
    ConvexFunction loss = Loss.ABSOLUTE.of(sample.scores(), sample.response(), 1);
    ConvexFunction l1 = Measure.L1.of(6);
    List<Problem> problems =
        List.of(
            Problem.minimize(loss).subjectTo("l1", l1.atMost(2)),
            Problem.minimize(l1).subjectTo("loss", loss.atMost(0.5)),
            Problem.minimize(loss.plus(l1.times(0.1))).subjectTo("l1", l1.atMost(1)),
            // A penalty on the intercept undoes the centring of the columns.
            Problem.minimize(loss.plus(Measure.RIDGE.of(7))),
            Problem.minimize(loss.plus(loss)).within(Domain.box(0, 0.5)));
    try (Session session = SOLVER.openSession()) {
      for (Problem problem : problems) {
        assertSameOptimum(session.solve(problem), SOLVER.solve(problem));
      }
    }
  }

  @Test
  void misuseIsNamed() {
    Problem problem = Problem.minimize(distanceFrom(1, 2));
    Session session = SOLVER.openSession();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.solve(problem, new double[3]))
        .withMessage("the start's length must be 2, not 3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.solve(problem, vector(0, Double.NaN)))
        .withMessage("start[1] must be finite, not NaN");
    session.close();
    session.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> session.solve(problem))
        .withMessage("the session is closed");
  }
}
