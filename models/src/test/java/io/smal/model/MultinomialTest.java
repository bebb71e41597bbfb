package io.smal.model;

import static io.smal.model.FamilyChecks.assertProven;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.data.Response;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultinomialTest {
  private static final Regression MULTINOMIAL = Regression.of(Loss.multinomial());

  private static DataSet classes(int seed, int rows, int columns, int classes) {
    DataSet data = FamilyChecks.design(seed, rows, columns);
    Random random = new Random(seed);
    double[] labels = new double[rows];
    for (int i = 0; i < rows; i++) {
      double latent = FamilyChecks.signal(data, i, 0) + 0.8 * random.nextGaussian();
      labels[i] = Math.max(0, Math.min(classes - 1, Math.floor(1.3 * latent + classes / 2.0)));
    }
    return data.withResponse(Response.of(labels));
  }

  private static ProximalReference.Definition definition(DataSet data) {
    double[] weights = data.weights();
    double[] labels = data.response().numbers();
    return (scores, slopes) -> {
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        int row = i;
        double total = Arrays.stream(scores).mapToDouble(each -> Math.exp(each[row])).sum();
        sum += weights[i] * (Math.log(total) - scores[(int) labels[i]][i]);
        for (int k = 0; k < scores.length; k++) {
          slopes[k][i] = weights[i] * (Math.exp(scores[k][i]) / total - (k == labels[i] ? 1 : 0));
        }
      }
      return sum;
    };
  }

  @ParameterizedTest
  @CsvSource({
    "0, 80, 5, 3, 0, false",
    "1, 80, 6, 4, 0.02, false",
    "2, 40, 100, 3, 0.05, false",
    "3, 40, 100, 3, 0.06, true",
    "4, 60, 6, 2, 0.03, true"
  })
  void agreesWithAnIndependentSolver(
      int seed, int rows, int columns, int classes, double penalty, boolean joint) {
    DataSet data = classes(seed, rows, columns, classes);
    ProximalReference reference =
        new ProximalReference(data, classes, definition(data), penalty, joint);
    double optimum = reference.optimum();
    Measure l1 = joint ? Measure.l1().joint() : Measure.l1();
    for (Solver solver : FamilyChecks.everyInnerSolver()) {
      LinearModel model = MULTINOMIAL.penalty(l1, penalty).solver(solver).fit(data);
      assertProven(model, optimum);
      assertThat(model.summary().notes()).isEmpty();
      assertThat(model.summary().objective())
          .isCloseTo(
              reference.objective(model.scores().toArray(LinearModel[]::new)), within(1e-12));
    }
  }

  @Test
  void twoGroupsGetTheirFrequencies() {
    double[][] features = {{0}, {0}, {0}, {1}, {1}, {1}};
    DataSet data =
        DataSet.of(features, new String[] {"a", "b", "c", "a", "b", "c"})
            .withWeights(1, 2, 5, 6, 3, 1);
    LinearModel model = MULTINOMIAL.solver(Solver.defaults().withTolerance(1e-11)).fit(data);
    assertProven(model);
    assertThat(model.outputs()).containsExactly("a", "b", "c");
    assertThat(model.scores().stream().mapToDouble(LinearModel::intercept).sum())
        .isCloseTo(0, within(1e-12));
    Predictions predictions = model.predict(data);
    assertThat(predictions.classProbabilities()[2][0]).isCloseTo(5.0 / 8, within(1e-5));
    assertThat(predictions.classProbabilities()[1][3]).isCloseTo(0.3, within(1e-5));
    assertThat(predictions.labels()).containsExactly("c", "c", "c", "a", "a", "a");
    assertThat(predictions.metric(Metric.ACCURACY)).isCloseTo(11.0 / 18, within(1e-15));
    assertThat(predictions.metric(Metric.DEVIANCE))
        .isCloseTo(2 * model.summary().objective(), within(1e-12));
    assertThatIllegalStateException().isThrownBy(model::coefficients);
    assertThatIllegalStateException().isThrownBy(predictions::scores);
    DataSet other = DataSet.of(new double[][] {{0}}, new String[] {"d"});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(other).metrics())
        .withMessageContaining("none of the model's classes");
  }

  @Test
  void twoClassesAreLogisticRegression() {
    DataSet data = classes(6, 60, 6, 2);
    for (boolean intercept : List.of(true, false)) {
      Regression logistic = Regression.of(Loss.logistic()).penalty(Measure.l1(), 0.02);
      Regression both = MULTINOMIAL.penalty(Measure.l1(), 0.02);
      double expected =
          (intercept ? logistic : logistic.withoutIntercept())
              .standardize()
              .solver(Solver.defaults().withTolerance(1e-10))
              .fit(data)
              .summary()
              .objective();
      assertProven((intercept ? both : both.withoutIntercept()).standardize().fit(data), expected);
    }
  }

  @Test
  void takesEveryMeasureAndPathsAndValidation() {
    DataSet data = classes(5, 120, 6, 3);
    FamilyChecks.assertBudgetsMatchPenalties(MULTINOMIAL, data);
    FamilyChecks.assertPathStartsAtZero(MULTINOMIAL, data);
    FamilyChecks.assertValidationFindsSignal(MULTINOMIAL, data, Metric.DEVIANCE, Metric.ACCURACY);
  }
}
