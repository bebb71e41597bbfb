package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exact zeros and fusions, and every storage of a matrix: on small, wide and tall data. */
class SparsityTest {
  private static final Solver SOLVER = Solver.defaults().withTolerance(1e-8).withStepLimit(100_000);

  @ParameterizedTest
  @CsvSource({"40,12,AG", "40,12,NEWTON", "50,400,AG", "50,400,NEWTON", "4000,30,AUTO"})
  void aLassoMeetsItsOptimalityConditionsWithExactZeros(int rows, int columns, InnerSolver inner) {
    Sample sample = Sample.of(rows, columns, 2);
    Problem problem =
        Problem.minimize(sample.squaredLoss()).subjectTo("l1", Measure.L1.of(columns).atMost(3));
    Solution solution = SOLVER.withInnerSolver(inner).solve(problem);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    double[] x = solution.point();
    double[] residuals = sample.residuals(x);
    double lambda = solution.multiplier("l1");
    for (int j = 0; j < columns; j++) {
      double slope = 0;
      for (int i = 0; i < rows; i++) {
        slope += sample.features()[i][j] * residuals[i] / rows;
      }
      if (x[j] == 0) {
        assertThat(Math.abs(slope)).isLessThan(1.001 * lambda);
        assertThat(Double.doubleToRawLongBits(x[j])).as("a positive zero").isZero();
      } else {
        assertThat(slope).isCloseTo(-lambda * Math.signum(x[j]), within(1e-3 * lambda));
      }
    }
    assertThat(x).contains(0.0);
  }

  @ParameterizedTest
  @CsvSource({
    "SQUARED,40,12,AG",
    "SQUARED,40,12,NEWTON",
    "SQUARED,50,400,AUTO",
    "ABSOLUTE,40,12,NEWTON",
    "HUBER,40,12,AG"
  })
  void fusedCoefficientsAreExactlyEqual(Loss loss, int rows, int columns, InnerSolver inner) {
    Sample sample = Sample.of(rows, columns, 3);
    Problem problem = sample.fused(loss.of(sample.scores(), sample.response(), 1));
    Solution solution = SOLVER.withInnerSolver(inner).solve(problem);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    double[] x = solution.point();
    for (int j = 1; j < columns; j++) {
      assertThat(x[j]).matches(value -> value == 0 || Math.abs(value) > 1e-5);
      assertThat(x[j] - x[j - 1]).matches(jump -> jump == 0 || Math.abs(jump) > 1e-5);
    }
    assertThat(IntStream.range(1, columns)).anyMatch(j -> x[j] != 0 && x[j] == x[j - 1]);
    assertThat(Measure.L1.value(x, columns)).isLessThanOrEqualTo(3 + 1e-10);
    assertThat(Measure.TV.value(x, columns)).isLessThanOrEqualTo(1.5 + 1e-10);
  }

  @ParameterizedTest
  @CsvSource({"40,12,AG", "40,12,NEWTON", "50,400,AUTO", "8000,30,AUTO"})
  void everyStorageGivesTheSameAnswer(int rows, int columns, InnerSolver inner) {
    Sample sample = Sample.of(rows, columns, 4);
    Solver solver = SOLVER.withInnerSolver(inner);
    Solution dense = solver.solve(sample.fused());
    Matrix stacked =
        DenseMatrix.stack(
            Matrix.of(Arrays.copyOf(sample.features(), 7)),
            Matrix.of(Arrays.copyOfRange(sample.features(), 7, rows)));
    for (Matrix matrix : List.of(sample.sparse(), Matrix.of(sample.floats()), stacked)) {
      Operator scores = Operator.of(matrix).withIntercept();
      Solution other = solver.solve(sample.fused(Loss.SQUARED.of(scores, sample.response(), 1)));
      assertThat(other.status()).isEqualTo(Status.OPTIMAL);
      assertThat(other.objective()).isCloseTo(dense.objective(), withinPercentage(2e-6));
      assertThat(other.point()).containsExactly(dense.point(), within(1e-3));
    }
  }
}
