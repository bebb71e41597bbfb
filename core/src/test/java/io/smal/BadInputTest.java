package io.smal;

import static io.smal.Known.distanceFrom;
import static io.smal.Known.vector;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.matrix.Matrix;
import java.time.Duration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Each bad argument is refused where it is given, with a message that names it. */
class BadInputTest {
  private static final Solver SOLVER = Solver.defaults();
  private static final Operator TWO = Operator.identity(2);

  private static void refused(ThrowingCallable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
  }

  @Test
  void functions() {
    Matrix table = Matrix.of(vector(1, 2), vector(2, 1));
    refused(() -> Functions.squaredError(table, vector(1, NaN)), "targets[1] must be finite");
    refused(() -> Functions.squaredError(table, vector(1)), "targets must be 2, not 1");
    refused(() -> Functions.l1().times(-1), "a factor must be finite and at least 0");
    refused(() -> Functions.l1().times(1e200).times(1e200), "must be finite, not Infinity");
    refused(() -> Functions.l1().plus(1e308).plus(1e308), "must be finite, not Infinity");
    refused(() -> Functions.l1().atMost(NaN), "a limit must be finite");
    refused(() -> Functions.l1().of(TWO).value(1), "at least 2, not 1");
    refused(() -> Functions.l1().value(1, NaN), "x[1] must be finite");
    refused(() -> Functions.groupNorms(2, 0), "the size of a group must be positive");
    refused(() -> Functions.groupNorms(), "the number of groups must be positive");
    refused(() -> Functions.groupNorms(2, 1).of(TWO), "3 values cannot take 2 rows");
    refused(() -> Functions.cvar(1), "the level must be at least 0 and below 1");
    refused(() -> Functions.cvar(0.5, vector(0, 0)), "the sum of the weights must be positive");
    refused(() -> Functions.sum(Elementwise.absolute(), TWO, vector(1, -1)), "weights[1]");
    refused(() -> Functions.mean(Elementwise.absolute(), Operator.differences(1)), "rows");
    refused(() -> Functions.quadratic(table), "not symmetric positive semidefinite");
    refused(() -> Functions.quadratic(Matrix.of(vector(1, 2))), "rows must be 2, not 1");
    refused(() -> Elementwise.quantile(1), "strictly between 0 and 1");
    refused(() -> Elementwise.huber(0), "delta must be positive");
  }

  @Test
  void operators() {
    refused(() -> Operator.identity(0), "the number of variables must be positive");
    refused(() -> Operator.selection(2, 2), "a variable must be from 0 to 1, not 2");
    refused(() -> Operator.selection(2, -1), "a variable must be from 0 to 1, not -1");
    refused(() -> Operator.row(1, POSITIVE_INFINITY), "coefficients[1] must be finite");
    refused(() -> Operator.edgeDifferences(3, new int[] {0, 1}, new int[] {1, 1}), "edge 1");
    refused(() -> TWO.withSigns(1, 0), "signs[1] must be 1 or -1");
    refused(() -> TWO.withIntercept().withIntercept(), "an intercept comes once");
    refused(() -> TWO.scaleColumns(1), "factors must be 2, not 1");
    refused(() -> TWO.plus(1e308).plus(1e308), "offsets[0] must be finite");
    refused(() -> TWO.of(Operator.sum(2)), "2 values cannot take 1 rows");
  }

  @Test
  void problems() {
    Problem problem = Problem.minimize(distanceFrom(1, 2)).subjectTo("rows", TWO.atLeastZero());
    refused(() -> Domain.box(1, 0), "no number lies between 1.0 and 0.0");
    refused(() -> Domain.box(NaN, 0), "no number lies between");
    refused(() -> Domain.box(vector(0, 1), vector(1, 0)), "variable 1");
    refused(() -> Domain.box(vector(0), vector(1, 2)), "upper bounds must be 1, not 2");
    refused(() -> Domain.ball(-1), "the radius");
    refused(() -> problem.subjectTo("rows", TWO.atMostZero()), "two constraints are named 'rows'");
    refused(() -> SOLVER.solve(Problem.minimize(Functions.l1())), "how many variables");
    refused(() -> SOLVER.solve(Problem.minimize(distanceFrom(1e200, 1))), "change their units");
    Solution solution = SOLVER.solve(problem);
    refused(() -> solution.multiplier("row"), "no constraint is named 'row'");
    refused(() -> solution.multiplier("rows"), "must be 1, not 2");
  }

  @Test
  void options() {
    refused(() -> SOLVER.withTolerance(0), "the tolerance");
    refused(() -> SOLVER.withTolerance(NaN), "the tolerance");
    refused(() -> SOLVER.withThreads(0), "the number of threads");
    refused(() -> SOLVER.withDevice(-1), "the device");
    refused(() -> SOLVER.withStepLimit(-1), "the step limit");
    refused(() -> SOLVER.withTimeLimit(Duration.ofSeconds(-1)), "the time limit");
    refused(() -> Schedule.constant().withRho(0), "rho must be positive");
    refused(() -> Schedule.constant().withGrowth(0.5), "zeta must be at least 1");
    refused(() -> Schedule.constant().withDelta(0), "delta must be positive");
    refused(() -> Schedule.constant().withFixedEta(NaN), "eta must be positive");
    refused(() -> Schedule.constant().withStrongConvexity(-1), "the modulus must be positive");
    refused(() -> Schedule.constant().withEpochs(0), "the number of epochs");
  }

  /** A null would otherwise pass for a default, or fail far from its cause. */
  @Test
  void nulls() {
    Problem problem = Problem.minimize(distanceFrom(1, 2));
    for (ThrowingCallable call :
        new ThrowingCallable[] {
          () -> SOLVER.withBackend(null),
          () -> SOLVER.withInnerSolver(null),
          () -> SOLVER.withSchedule(null),
          () -> SOLVER.withListener(null),
          () -> SOLVER.withCancellation(null),
          () -> Schedule.constant().withTermination(null, 1),
          () -> Problem.minimize(null),
          () -> problem.subjectTo(null, TWO.atMostZero()),
          () -> problem.subjectTo("c", null),
          () -> problem.within(null),
          () -> Functions.sum(null),
          () -> Functions.support(null),
          () -> Functions.smoothable(null)
        }) {
      assertThatNullPointerException().isThrownBy(call);
    }
  }

  @Test
  void anUnknownBackendListsTheKnownOnes() {
    assertThatThrownBy(() -> SOLVER.withBackend("gpu").solve(Problem.minimize(distanceFrom(1))))
        .isInstanceOf(SolverException.class)
        .hasMessageContainingAll("no backend is named 'gpu'", "auto", "scalar");
    assertThat(SOLVER.backends()).anyMatch(b -> b.name().equals("scalar") && b.usable());
  }
}
