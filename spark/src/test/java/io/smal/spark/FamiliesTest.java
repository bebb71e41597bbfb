package io.smal.spark;

import static io.smal.spark.Sample.EXACT;
import static io.smal.spark.Sample.assertSameOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import io.smal.model.Summary;
import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts and offsets, with the column of weights serving as the offsets too. */
class FamiliesTest {
  private static final Sample NUMBERS = Sample.numbers(300, 6, 1);
  private static final Sample COUNTS =
      new Sample(
          NUMBERS.features(),
          Arrays.stream(NUMBERS.labels()).map(y -> Math.floor(Math.exp(y / 3))).toArray(),
          NUMBERS.weights());

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "squared"})
  void aRegressionFitsAndPredictsWithOffsets(String loss) {
    SmalRegressionModel model =
        new SmalRegressor()
            .setLoss(loss)
            .setWeightCol("w")
            .setOffsetCol("w")
            .setBudget("l1", 0.3)
            .fit(COUNTS.frame());
    DataSet local = COUNTS.local().withOffsets(COUNTS.weights());
    assertSameOptimum(
        model, Regression.of(Loss.parse(loss)).budget(Measure.l1(), 0.3).solver(EXACT).fit(local));
    assertThat(model.toLinearModel().schema().offset()).contains("w");
    double[] predicted =
        model.transform(COUNTS.frame()).select("prediction").collectAsList().stream()
            .mapToDouble(row -> row.getDouble(0))
            .toArray();
    assertThat(predicted)
        .containsExactly(model.toLinearModel().predict(local).values(), within(1e-9));
  }

  /** The loss at the start is then astronomical. */
  @ParameterizedTest
  @ValueSource(doubles = {30, 60})
  void largeOffsetsExcuseNoGap(double offset) {
    Sample counts =
        new Sample(
            new double[][] {{0}, {0}, {1}, {1}},
            new double[] {1, 3, 2, 6},
            new double[] {0, offset, 0, offset});
    Summary summary =
        new SmalRegressor()
            .setLoss("poisson")
            .setOffsetCol("w")
            .setBudget("l1", 1)
            .fit(counts.frame())
            .summary();
    // Each group's means share out its counts in proportion to the exposures.
    double share = -Math.log1p(Math.exp(-offset));
    double optimum = 3 * (Math.log(0.25) + 3 * Math.log(0.75) - 4 * share + offset) / 4;
    assertThat(summary.status()).isEqualTo(Status.OPTIMAL);
    assertThat(summary.objective()).isCloseTo(optimum, within(1e-6 * optimum));
  }

  @Test
  void aClassifierTakesOffsets() {
    Sample classes = NUMBERS.classes();
    assertSameOptimum(
        new SmalClassifier()
            .setWeightCol("w")
            .setOffsetCol("w")
            .setPenalty("l1", 0.02)
            .fit(classes.frame()),
        Regression.of(Loss.logistic())
            .penalty(Measure.l1(), 0.02)
            .solver(EXACT)
            .fit(classes.local().withOffsets(classes.weights())));
  }

  @Test
  void theRestIsRefused() {
    Dataset<Row> frame = NUMBERS.frame();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SmalRegressor().setLoss("cox").fit(frame))
        .withMessageContaining("not offered on Spark");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SmalClassifier().setLoss("multinomial").fit(frame))
        .withMessageContaining("not offered on Spark");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SmalClassifier().setLoss("poisson").fit(frame))
        .withMessageContaining("needs a SmalRegressor");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SmalNeymanPearson().setOffsetCol("w").fit(frame))
        .withMessageContaining("no offsetCol");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SmalRegressor().setLoss("poisson").fit(frame))
        .withMessageContaining("a count is at least 0");
  }
}
