package io.smal.model;

import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PredictionsTest {
  private static final LinearModel MODEL = LinearModel.of(List.of("a", "b"), row(2, -1), 0);
  private static final LinearModel SCORE = LinearModel.of(Schema.unnamed(1), row(1), 0);
  private static final LinearModel CLASSIFIER =
      SCORE.withLoss(Loss.logistic()).withClasses(Classes.of("no", "yes"));

  private static DataSet named(String header, double... row) {
    return DataSet.of(Matrix.of(row)).withFeatureNames(List.of(header.split(",", -1)));
  }

  @Test
  void columnsAreMatchedByNameAndExtraOnesIgnored() {
    assertThat(MODEL.predict(named("b,a", 1, 10)).scores()).containsExactly(19);
    DataSet extra = named("b,id,a", 1, 77, 10).withResponse(Response.of(0));
    assertThat(MODEL.predict(extra).scores()).containsExactly(19);
    assertThat(MODEL.predict(Samples.sparse(extra).withSchema(extra.schema())).scores())
        .containsExactly(19);
  }

  @Test
  void aMissingColumnIsNamed() {
    assertRefused(() -> MODEL.predict(named("b,c", 1, 10)), "no column 'a'");
    assertRefused(() -> MODEL.predict(named("c", 1)), "no column 'a'", "2 are missing");
  }

  @Test
  void columnsWithoutNamesAreMatchedByPosition() {
    assertThat(MODEL.predict(DataSet.of(Matrix.of(row(10, 1)))).scores()).containsExactly(19);
    assertRefused(() -> MODEL.predict(DataSet.of(Matrix.of(row(1)))), "1 columns for 2 features");
  }

  @Test
  void regressionMetrics() {
    // The residuals are 1, -2 and 0, with weights 2, 1 and 1. The response has mean 2 and variance
    // 2.
    DataSet data = DataSet.of(column(1, 2, 4), row(2, 0, 4)).withWeights(2, 1, 1);
    Predictions predictions = SCORE.withLoss(Loss.squared()).predict(data);
    assertThat(predictions.metrics())
        .isEqualTo(
            Map.of(
                Metric.LOSS,
                0.75,
                Metric.RMSE,
                Math.sqrt(1.5),
                Metric.MAE,
                1.0,
                Metric.R2,
                0.25,
                Metric.MSE,
                1.5));
    assertThat(predictions.hasLabels()).isFalse();
    assertThatIllegalStateException().isThrownBy(predictions::probabilities);
  }

  @Test
  void classificationMetrics() {
    DataSet data =
        DataSet.of(column(-1, 0, 2, 0, 1), new String[] {"no", "no", "no", "yes", "yes"});
    Predictions predictions = CLASSIFIER.predict(data);
    assertThat(predictions.labels()).containsExactly("no", "no", "yes", "no", "yes");
    assertThat(predictions.probabilities()[4]).isCloseTo(Math.E / (1 + Math.E), within(1e-15));
    double loss = (2 * Math.log1p(Math.exp(-1)) + 2 * Math.log(2) + Math.log1p(Math.exp(2))) / 5;
    assertThat(predictions.metrics().values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(row(loss, 0.6, 1 / 3.0, 0.5, 0.5, 0.5, 3.5 / 6, 2 * loss), within(1e-15));
  }

  @Property(tries = 30, seed = "1")
  void theAucCountsOrderedPairs(@ForAll long seed) {
    double[] scores = new Random(seed).ints(24, -3, 4).asDoubleStream().toArray();
    DataSet data =
        Samples.weighted(
            Samples.withFeatures(Samples.twoClasses(0, 24, 1), Matrix.of(column(scores))));
    double[] weights = data.weights();
    double ordered = 0;
    double pairs = 0;
    for (int no = 0; no < 24; no += 2) {
      for (int yes = 1; yes < 24; yes += 2) {
        pairs += weights[no] * weights[yes];
        ordered += weights[no] * weights[yes] * (1 + Math.signum(scores[yes] - scores[no])) / 2;
      }
    }
    assertThat(CLASSIFIER.predict(data).metric(Metric.AUC))
        .isCloseTo(ordered / pairs, within(1e-14));
  }

  @Test
  void undefinedMetricsAreLeftOut() {
    assertThat(SCORE.predict(DataSet.of(Matrix.of(row(1)))).metrics()).isEmpty();
    assertThat(SCORE.predict(DataSet.of(column(1, 2, 3), row(0.1, 0.1, 0.1))).metrics())
        .containsOnlyKeys(Metric.MSE, Metric.RMSE, Metric.MAE);
    assertThat(CLASSIFIER.predict(DataSet.of(column(-1), new String[] {"no"})).metrics())
        .containsOnlyKeys(
            Metric.LOSS, Metric.DEVIANCE, Metric.ACCURACY, Metric.FALSE_POSITIVE_RATE);
  }

  @Test
  void aForeignLabelIsNamedButStillScored() {
    Predictions predictions =
        CLASSIFIER.predict(DataSet.of(column(1, 1), new String[] {"no", "perhaps"}));
    assertThat(predictions.labels()).containsExactly("yes", "yes");
    assertRefused(predictions::metrics, "row 2", "'perhaps'");
  }
}
