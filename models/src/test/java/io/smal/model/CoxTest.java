package io.smal.model;

import static io.smal.model.FamilyChecks.assertProven;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.validation.Concordance;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoxTest {
  private static final Regression COX = Regression.of(Loss.cox());

  /** Times are rounded up to a grain, which makes ties. */
  private static DataSet survival(int seed, int rows, int columns, double grain) {
    DataSet data = FamilyChecks.design(seed, rows, columns);
    Random random = new Random(seed + 100);
    double[] times = new double[rows];
    boolean[] events = new boolean[rows];
    for (int i = 0; i < rows; i++) {
      double time = -Math.log(random.nextDouble()) * Math.exp(-FamilyChecks.signal(data, i, 0));
      times[i] = grain * Math.ceil(time / grain);
      events[i] = random.nextInt(4) > 0;
    }
    return data.withResponse(Response.of(times))
        .withEvents(events)
        .withOffsets(random.doubles(rows).toArray());
  }

  /** Each event visits its whole risk set. */
  private static ProximalReference.Definition definition(DataSet data, boolean efron) {
    double[] w = data.weights();
    double[] times = data.response().numbers();
    boolean[] events = data.events();
    int[] deaths = IntStream.range(0, w.length).filter(i -> events[i] && w[i] > 0).toArray();
    double[][] shares = new double[deaths.length][w.length];
    double[] counts = new double[deaths.length];
    for (int e = 0; e < deaths.length; e++) {
      int i = deaths[e];
      int[] tied = Arrays.stream(deaths).filter(j -> times[j] == times[i]).toArray();
      Arrays.setAll(shares[e], j -> times[j] >= times[i] ? w[j] : 0);
      for (int j : tied) {
        shares[e][j] *= efron ? 1 - (double) Arrays.binarySearch(tied, i) / tied.length : 1;
        counts[e] += w[j] / tied.length;
      }
    }
    return (scores, slopes) -> {
      double[] risks = Arrays.stream(scores[0]).map(Math::exp).toArray();
      double sum = 0;
      for (int e = 0; e < deaths.length; e++) {
        double risk = Vectors.dot(shares[e], risks);
        sum += counts[e] * Math.log(risk) - w[deaths[e]] * scores[0][deaths[e]];
        slopes[0][deaths[e]] -= w[deaths[e]];
        for (int j = 0; j < w.length; j++) {
          slopes[0][j] += counts[e] * shares[e][j] * risks[j] / risk;
        }
      }
      return sum;
    };
  }

  @ParameterizedTest
  @CsvSource({
    "0, 60, 5, 1e-6, 0, cox",
    "1, 60, 6, 0.3, 0.02, cox",
    "2, 60, 6, 0.3, 0.02, cox:efron",
    "3, 50, 4, 1, 0, cox:efron",
    "4, 30, 150, 1e-6, 0.08, cox",
    "5, 30, 150, 0.2, 0.08, cox:efron"
  })
  void agreesWithAnIndependentSolver(
      int seed, int rows, int columns, double grain, double penalty, String loss) {
    DataSet data = survival(seed, rows, columns, grain);
    ProximalReference reference =
        new ProximalReference(data, 1, definition(data, loss.endsWith("efron")), penalty, false);
    double optimum = reference.optimum();
    Regression regression = Regression.of(Loss.parse(loss)).penalty(Measure.l1(), penalty);
    for (Solver solver : FamilyChecks.everyInnerSolver()) {
      LinearModel model = regression.solver(solver).fit(data);
      assertProven(model, optimum);
      assertThat(model.intercept()).isZero();
      assertThat(reference.objective(model)).isBetween(optimum - 1e-11, optimum * (1 + 1.1e-6));
      double size = model.summary().measures().get(0).value();
      assertThat(model.predict(data).metric(Metric.LOSS) + penalty * size)
          .isCloseTo(reference.objective(model), within(1e-12));
    }
  }

  /** The loss is {@code (log(2 e^b + 1) - b + log(e^b + 1)) / 3}, least at {@code e^2b = 1 / 2}. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e4})
  void threeRowsHaveAClosedFormAtAnyLevel(double level) {
    double[][] features = {{level + 1}, {level}, {level + 1}};
    DataSet data = DataSet.of(features, new double[] {1, 2, 3}).withEvents(true, true, false);
    LinearModel model = COX.solver(Solver.defaults().withTolerance(1e-10)).fit(data);
    double ratio = Math.sqrt(0.5);
    assertThat(model.summary().objective())
        .isCloseTo(Math.log((2 * ratio + 1) * (ratio + 1) / ratio) / 3, within(1e-9));
    assertProven(model);
    assertThat(model.coefficient(0)).isCloseTo(Math.log(ratio), within(1e-4));
  }

  @Test
  void concordanceCountsEveryPair() {
    DataSet data = survival(6, 70, 3, 0.3);
    double[] scores = new Random(1).ints(70, 0, 6).asDoubleStream().toArray();
    double[] times = data.response().numbers();
    boolean[] events = data.events();
    double[] w = data.weights();
    double right = 0;
    double pairs = 0;
    for (int i = 0; i < 70; i++) {
      for (int j = 0; j < 70; j++) {
        if (events[i] && (times[j] > times[i] || (times[j] == times[i] && !events[j]))) {
          pairs += w[i] * w[j];
          right += w[i] * w[j] * (1 + Math.signum(scores[i] - scores[j])) / 2;
        }
      }
    }
    assertThat(Concordance.of(times, events, w, scores)).isCloseTo(right / pairs, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cox", "cox:efron"})
  void takesEveryMeasureAndPathsAndValidation(String loss) {
    DataSet data = survival(7, 100, 6, 0.2);
    Regression regression = Regression.of(Loss.parse(loss));
    FamilyChecks.assertBudgetsMatchPenalties(regression, data);
    FamilyChecks.assertPathStartsAtZero(regression, data);
    FamilyChecks.assertValidationFindsSignal(regression, data, Metric.DEVIANCE, Metric.CONCORDANCE);
  }

  @Test
  void refusesWhatHasNoMeaning() {
    DataSet data = DataSet.of(new double[][] {{0}, {1}}, new double[] {1, 2});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> COX.fit(data))
        .withMessageContaining("DataSet.withEvents");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> COX.fit(data.withEvents(false, false)))
        .withMessageContaining("every time is censored");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Regression.of(Loss.squared()).fit(data.withEvents(true, false)))
        .withMessageContaining("need the cox loss");
  }
}
