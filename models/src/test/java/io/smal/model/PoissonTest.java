package io.smal.model;

import static io.smal.model.FamilyChecks.assertProven;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.data.Response;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Poisson loss, and offsets under any loss. */
class PoissonTest {
  private static final Regression POISSON = Regression.of(Loss.poisson());

  private static DataSet counts(int seed, int rows, int columns) {
    DataSet data = FamilyChecks.design(seed, rows, columns);
    Random random = new Random(seed);
    double[] offsets = random.doubles(rows).toArray();
    double[] counts = new double[rows];
    Arrays.setAll(
        counts,
        i ->
            Math.floor(
                2
                    * random.nextDouble()
                    * Math.exp(offsets[i] + 0.6 * FamilyChecks.signal(data, i, 0))));
    return data.withResponse(Response.of(counts)).withOffsets(offsets);
  }

  static ProximalReference.Definition definition(DataSet data) {
    double[] weights = data.weights();
    double[][] counts = data.responses().stream().map(Response::numbers).toArray(double[][]::new);
    return (scores, slopes) -> {
      double sum = 0;
      for (int k = 0; k < counts.length; k++) {
        for (int i = 0; i < weights.length; i++) {
          double y = counts[k][i];
          double mean = Math.exp(scores[k][i]);
          sum += weights[i] * (mean - y * scores[k][i] + (y > 0 ? y * Math.log(y) : 0) - y);
          slopes[k][i] = weights[i] * (mean - y);
        }
      }
      return sum;
    };
  }

  @ParameterizedTest
  @CsvSource({"0, 60, 6, 0", "1, 60, 6, 0.05", "2, 30, 150, 0.1", "3, 30, 150, 0.1"})
  void agreesWithAnIndependentSolver(int seed, int rows, int columns, double penalty) {
    DataSet data = counts(seed, rows, columns);
    ProximalReference reference = new ProximalReference(data, 1, definition(data), penalty, false);
    double optimum = reference.optimum();
    for (Solver solver : FamilyChecks.everyInnerSolver()) {
      LinearModel model = POISSON.penalty(Measure.l1(), penalty).solver(solver).fit(data);
      assertProven(model, optimum);
      assertThat(model.summary().objective()).isCloseTo(reference.objective(model), within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 1e12})
  void twoGroupsGetTheirRatesInAnyUnit(double unit) {
    double[] counts = {2 * unit, 0, 7 * unit, 30 * unit, 10 * unit};
    double[] exposures = {1, 2, 3, 4, 1};
    DataSet data =
        DataSet.of(new double[][] {{0}, {0}, {0}, {1}, {1}}, counts)
            .withOffsets(Arrays.stream(exposures).map(Math::log).toArray());
    LinearModel model = POISSON.solver(Solver.defaults().withTolerance(1e-10)).fit(data);
    assertProven(model);
    assertThat(model.intercept()).isCloseTo(Math.log(unit * 9 / 6), within(1e-4));
    assertThat(model.coefficient(0)).isCloseTo(Math.log(8 / 1.5), within(1e-4));
    Predictions predictions = model.predict(data);
    assertThat(predictions.values()[3] / unit).isCloseTo(32, within(1e-2));
    assertThat(predictions.metric(Metric.DEVIANCE) / model.summary().objective())
        .isCloseTo(2, within(1e-12));
  }

  /** The loss at the origin is then astronomical, and must not excuse a gap. */
  @ParameterizedTest
  @CsvSource({"800, 800", "0, 60", "0, 250"})
  void largeOffsetsLeaveTheOptimumProven(double first, double second) {
    DataSet data =
        DataSet.of(new double[][] {{0}, {0}, {1}, {1}}, new double[] {1, 3, 2, 6})
            .withOffsets(first, second, first, second);
    // Each group's means share out its counts in proportion to the exposures.
    double share = -Math.log1p(Math.exp(first - second));
    double optimum = 3 * (Math.log(0.25) + 3 * Math.log(0.75) - 4 * share + second - first) / 4;
    assertProven(POISSON.fit(data), optimum);
    assertProven(POISSON.budget(Measure.l1(), 1).fit(data), optimum);
    assertProven(POISSON.budget(Measure.l2(), 1).fit(data), optimum);
  }

  @Test
  void aGroupWithNoCountsHasAnInfimumThatIsProven() {
    DataSet data = DataSet.of(new double[][] {{0}, {0}, {1}, {1}}, new double[] {1, 3, 0, 0});
    assertProven(POISSON.fit(data), (Math.log(0.5) + 3 * Math.log(1.5)) / 4);
  }

  @Test
  void takesEveryMeasureAndPathsAndValidation() {
    DataSet data = counts(4, 90, 6);
    FamilyChecks.assertBudgetsMatchPenalties(POISSON, data);
    FamilyChecks.assertPathStartsAtZero(POISSON, data);
    FamilyChecks.assertValidationFindsSignal(POISSON, data, Metric.DEVIANCE, Metric.MAE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "absolute", "huber:0.5", "quantile:0.8"})
  void anOffsetComesOffTheResponseUnderALossOfTheResidual(String loss) {
    DataSet data = counts(5, 40, 4);
    double[] net =
        IntStream.range(0, 40)
            .mapToDouble(i -> data.response().numbers()[i] - data.offsets()[i])
            .toArray();
    Regression regression = Regression.of(Loss.parse(loss)).penalty(Measure.l1(), 0.02);
    double expected =
        regression
            .fit(DataSet.of(data.features(), net).withWeights(data.weights()))
            .summary()
            .objective();
    assertThat(regression.fit(data).summary().objective())
        .isCloseTo(expected, within(2e-6 * expected));
  }

  @Test
  void aConstantOffsetMovesALogisticIntercept() {
    DataSet data = DataSet.of(new double[4][1], new double[] {0, 1, 1, 1}).withOffsets(5, 5, 5, 5);
    assertThat(Regression.of(Loss.logistic()).fit(data).intercept())
        .isCloseTo(Math.log(3) - 5, within(1e-2));
  }

  @Test
  void refusesWhatHasNoMeaning() {
    DataSet data = DataSet.of(new double[][] {{0}, {1}}, new double[] {1, -2});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> POISSON.fit(data))
        .withMessageContaining("data row 2 has -2");
    assertThatIllegalArgumentException().isThrownBy(() -> POISSON.positive("1"));
    LinearModel model = Regression.of(Loss.squared()).fit(data.withOffsets(1, 2));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(data))
        .withMessageContaining("fitted with offsets");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NeymanPearson.protecting("1", 0.1).fit(data.withOffsets(1, 2)))
        .withMessageContaining("only a regression");
  }
}
