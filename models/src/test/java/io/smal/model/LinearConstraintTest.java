package io.smal.model;

import static io.smal.model.Samples.CLOSE;
import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Status;
import io.smal.data.DataSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearConstraintTest {
  private static final Regression PROJECTION =
      Regression.of(Loss.squared()).withoutIntercept().solver(EXACT);

  private static LinearConstraint rising(int j) {
    Map<String, Double> factors = Map.of("x" + j, -1.0, "x" + (j + 1), 1.0);
    return new LinearConstraint("rise " + j, factors, 0, POSITIVE_INFINITY);
  }

  @Test
  void aNamedBoundReplacesTheSharedOne() {
    LinearModel model =
        PROJECTION
            .lower(Map.of("x1", -2.0))
            .lower(0)
            .upper(Map.of("x2", 1.0))
            .fit(Samples.identity(-3, -3, 3, 3));
    assertCertified(model.summary());
    assertThat(model.coefficients()).containsExactly(new double[] {0, -2, 1, 3}, CLOSE);
  }

  /** With the sum at s, the objective is (s - 4)^2 / 8, which falls at the rate (4 - s) / 4. */
  @ParameterizedTest
  @CsvSource({
    "-Infinity, 2, 2",
    "0, 2, 2",
    "6, 9, 6",
    "6, Infinity, 6",
    "6, 6, 6",
    "1, 1, 1",
    "0, 9, 4"
  })
  void theMultiplierIsTheRateAtWhichTheLimitsPay(double lower, double upper, double sum) {
    LinearConstraint both =
        new LinearConstraint("both", Map.of("x0", 1.0, "x1", 1.0), lower, upper);
    for (Regression regression : List.of(PROJECTION, PROJECTION.standardize())) {
      LinearModel model = regression.subjectTo(List.of(both)).fit(Samples.identity(3, 1));
      assertCertified(model.summary());
      assertThat(both.value(model)).isCloseTo(sum, CLOSE);
      assertThat(model.summary().multipliers()).containsOnlyKeys("both");
      assertThat(model.summary().multiplier("both")).isCloseTo((4 - sum) / 4, CLOSE);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void risingCoefficientsAreTheIsotonicRegression(int seed) {
    double[] y = new Random(seed).doubles(12).toArray();
    LinearModel model =
        PROJECTION
            .subjectTo(IntStream.range(0, 11).mapToObj(LinearConstraintTest::rising).toList())
            .fit(Samples.identity(y));
    assertCertified(model.summary());
    for (int j = 0; j < y.length; j++) {
      // The greatest, over starts up to j, of the least mean of a run that reaches j.
      double expected = NEGATIVE_INFINITY;
      for (int first = 0; first <= j; first++) {
        double least = POSITIVE_INFINITY;
        for (int last = j; last < y.length; last++) {
          least = Math.min(least, Arrays.stream(y, first, last + 1).average().orElseThrow());
        }
        expected = Math.max(expected, least);
      }
      assertThat(model.coefficient(j)).isCloseTo(expected, CLOSE);
    }
  }

  @Test
  void aConflictNamesOnlyTheConstraintsThatItNeeds() {
    DataSet data = Samples.linear(1, 30, 8);
    Regression chain =
        Regression.of(Loss.squared())
            .subjectTo(IntStream.range(0, 7).mapToObj(LinearConstraintTest::rising).toList())
            .lower(Map.of("x2", 1.0));
    Summary bounds = chain.upper(Map.of("x4", 0.0)).budget(Measure.l2(), 99).fit(data).summary();
    assertThat(bounds.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(bounds.conflict())
        .containsExactly("lower bound of x2", "upper bound of x4", "rise 2", "rise 3");
    assertThat(chain.budget(Measure.l1(), 5.5).fit(data).summary().conflict())
        .containsExactly(
            "l1", "lower bound of x2", "rise 2", "rise 3", "rise 4", "rise 5", "rise 6");
    assertThat(chain.fit(data).summary().conflict()).isEmpty();
  }

  @Test
  void aBudgetPathStartsAtTheLeastThatTheConstraintsAllow() {
    LinearConstraint floor = new LinearConstraint("floor", Map.of("x1", 2.0), 3, POSITIVE_INFINITY);
    RegularizationPath path =
        Regression.of(Loss.squared())
            .subjectTo(List.of(floor))
            .path(Samples.linear(1, 30, 4), Sweep.budget(Measure.l1()).points(4));
    assertThat(path.points().get(0).value()).isBetween(1.5, 1.51);
    for (RegularizationPath.Point point : path.points()) {
      assertCertified(point.model().summary());
      assertThat(point.model().coefficient(1)).isCloseTo(1.5, CLOSE);
    }
  }

  @Test
  void refusesWhatCannotBeMeant() {
    assertRefused(() -> new LinearConstraint("c", Map.of("x0", 0.0), 0, 1), "'c'", "factor");
    assertRefused(() -> new LinearConstraint("c", Map.of("x0", 1.0), 2, 1), "'c'", "no value");
    assertRefused(() -> PROJECTION.subjectTo(List.of(rising(0), rising(0))), "'rise 0' is taken");
    assertRefused(
        () -> PROJECTION.subjectTo(List.of(rising(1))).fit(Samples.identity(1, 2)), "'x2'");
    assertRefused(
        () -> PROJECTION.upper(0).lower(Map.of("x1", 1.0)).fit(Samples.identity(1, 2)), "of 'x1'");
  }
}
