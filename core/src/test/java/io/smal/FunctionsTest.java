package io.smal;

import static io.smal.Known.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The values of functions and operators, against their definitions. */
class FunctionsTest {
  private static final Operator TABLE = Operator.of(Matrix.of(vector(1, 2), vector(3, 4)));

  @ParameterizedTest
  @EnumSource
  void aMeasureHasItsDefinitionsValue(Measure measure) {
    double[] x = {1, -2, 0, 0.5, 7, 7, -3, 100};
    for (int p = 1; p < x.length; p++) {
      assertThat(measure.of(p).value(x)).isCloseTo(measure.value(x, p), within(1e-12));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aLossHasItsDefinitionsValue(Loss loss) {
    double[] y = {1, -1};
    for (double score : vector(-800, -1, 0, 0.2, 1, 3, 800)) {
      double mean = (loss.value(score, 1, 1) + loss.value(score, -1, 1)) / 2;
      assertThat(loss.of(Operator.identity(2), y, 1).value(score, score))
          .isCloseTo(mean, within(1e-10));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.9,10", "0.75,9.2", "0.5,8", "0,5.5", "0.999,10"})
  void cvarOfOneToTen(double level, double expected) {
    assertThat(Functions.cvar(level).value(3, 10, 1, 4, 9, 2, 8, 5, 7, 6))
        .isCloseTo(expected, within(1e-12));
  }

  @Test
  void cvarCountsAWeightAsRepeatsAndIgnoresAnImpossibleLoss() {
    assertThat(Functions.cvar(0.4, vector(3, 0, 1, 1)).value(-1, 99, 5, 2))
        .isCloseTo(Functions.cvar(0.4).value(-1, -1, -1, 5, 2), within(1e-12))
        .isCloseTo(2, within(1e-12));
  }

  @Test
  void functionsAddScaleAndCompose() {
    ConvexFunction sum = Functions.l1().plus(3).plus(Functions.max()).times(2);
    assertThat(sum.value(-4, 1)).isEqualTo(18);
    assertThat(sum.of(TABLE).value(1, -1)).isEqualTo(8);
    assertThat(sum.of(TABLE).of(Operator.diagonal(2, -1)).value(0.5, 1)).isEqualTo(8);
    assertThat(Functions.quadratic(Matrix.of(vector(2, 1), vector(1, 4))).value(1, 2, 99))
        .isEqualTo(11);
    assertThat(Functions.zero().value()).isZero();
  }

  @Test
  void structuredOperatorsHaveTheirRows() {
    double[] x = {1, 4, 9, 16};
    assertThat(rows(Operator.identity(2), x)).containsExactly(1, 4);
    assertThat(rows(Operator.selection(4, 3, 0, 3), x)).containsExactly(16, 1, 16);
    assertThat(rows(Operator.diagonal(2, 0, -1), x)).containsExactly(2, 0, -9);
    assertThat(rows(Operator.differences(4), x)).containsExactly(3, 5, 7);
    assertThat(rows(Operator.secondDifferences(4), x)).containsExactly(2, 2);
    assertThat(rows(Operator.edgeDifferences(4, new int[] {0, 3}, new int[] {2, 1}), x))
        .containsExactly(8, -12);
    assertThat(rows(Operator.sum(3), x)).containsExactly(14);
    assertThat(Operator.secondDifferences(2).rows()).isZero();
  }

  @Test
  void changesToAnOperatorApplyInTheirOrder() {
    double[] x = {1, 10, 100};
    assertThat(rows(TABLE.plus(1).negate().minus(vector(2, 3)), x)).containsExactly(-24, -47);
    assertThat(rows(TABLE.withIntercept().scaleColumns(2, -1).withSigns(1, -1), x))
        .containsExactly(82, -66);
    assertThat(rows(TABLE.plus(1).of(TABLE.withIntercept().negate().plus(100)), x))
        .containsExactly(-106, -234);
    assertThat(rows(TABLE.withIntercept().of(Operator.diagonal(1, 0, 2).plus(1)), x))
        .containsExactly(205, 211);
  }

  @Test
  void vectorsAreCopied() {
    double[] values = {1, 2};
    Operator operator = Operator.diagonal(values).plus(values);
    Problem boxed = Problem.minimize(Functions.l1()).within(Domain.box(values, values));
    Arrays.fill(values, 0);
    assertThat(rows(operator, 1, 1)).containsExactly(2, 4);
    Solution solution = Solver.defaults().solve(boxed);
    solution.point()[0] = 99;
    assertThat(solution.point()).containsExactly(1, 2);
  }

  private static double[] rows(Operator operator, double... x) {
    return IntStream.range(0, operator.rows())
        .mapToDouble(
            i ->
                Functions.max().of(Operator.selection(operator.rows(), i)).of(operator).value(x)
                    + 0.0)
        .toArray();
  }
}
