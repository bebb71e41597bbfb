package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Status;
import io.smal.model.Proof;
import io.smal.model.Summary;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bound is at most an optimum that is known in closed form. */
class BoundTest {
  /** The fourth difference, which is orthogonal to any cubic on five evenly spaced points. */
  private static final double[] FOURTH_DIFFERENCE = {1, -4, 6, -4, 1};

  /** Half the mean square of that. */
  private static final double RESIDUAL_LOSS = 7;

  /** Allows for the rounding of a known optimum. */
  private static final double ROUNDING = 1 + 1e-14;

  private static Dataset<Row> frame(
      int rows, IntFunction<double[]> features, IntToDoubleFunction label) {
    return new Sample(
            IntStream.range(0, rows).mapToObj(features).toArray(double[][]::new),
            IntStream.range(0, rows).mapToDouble(label).toArray(),
            IntStream.range(0, rows).mapToDouble(i -> 1).toArray())
        .frame();
  }

  private static double[] indicators(int level, int levels) {
    double[] row = new double[levels];
    row[level] = 1;
    return row;
  }

  private static void assertProven(SmalModel<?> model, double optimum) {
    Summary summary = model.summary();
    assertThat(summary.proof()).contains(Proof.PROVEN);
    assertThat(summary.lowerBound().orElseThrow())
        .isBetween(optimum * (1 - 1e-6), optimum * ROUNDING);
    assertThat(summary.objective()).isCloseTo(optimum, within(1e-6 * optimum));
  }

  /** Every cell is an integer below 2^53 or a multiple of one by a power of two, and so exact. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 2000, 200_000})
  void aCubicInTimestamps(double first) {
    Dataset<Row> data =
        frame(
            50,
            i -> {
              double time = 8192 * (first + i);
              return new double[] {time, time * time, time * time * time};
            },
            i -> (i - 10) * (i - 25) * (i - 40) / 64.0 + FOURTH_DIFFERENCE[i % 5]);
    SmalRegressionModel model = new SmalRegressor().fit(data);
    assertThat(model.summary().lowerBound().orElse(0)).isLessThanOrEqualTo(RESIDUAL_LOSS);
    if (first <= 2000 || model.summary().status() == Status.OPTIMAL) {
      assertProven(model, RESIDUAL_LOSS);
    }
  }

  /** Each x has the responses of a line less 1, plus 0 and plus 1, so that line is the median. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e7})
  void oneHugeResponse(double intercept) {
    double huge = 1e9;
    Dataset<Row> data =
        frame(
            120,
            i -> new double[] {Math.floorDiv(i, 3)},
            i -> intercept + 2 * Math.floorDiv(i, 3) + (i == 50 ? huge : i % 3 - 1));
    SmalRegressionModel model = new SmalRegressor().setLoss("quantile:0.5").fit(data);
    double optimum = (79 + huge) / 2 / 120;
    assertThat(model.summary().status()).isEqualTo(Status.OPTIMAL);
    assertThat(model.summary().lowerBound().orElseThrow()).isBetween(optimum - 1e-3, optimum);
    assertThat(model.coefficients().apply(0)).isCloseTo(2, within(1e-3));
    assertThat(model.intercept()).isCloseTo(intercept, within(1e-2));
  }

  @Test
  void noRegulariser() {
    double[][] features = new double[40][];
    Random random = new Random(1);
    Arrays.setAll(features, i -> random.ints(6, -20, 50).asDoubleStream().toArray());
    Dataset<Row> data =
        frame(
            200,
            i -> features[i / 5],
            i -> 3 + features[i / 5][0] - 2 * features[i / 5][4] + FOURTH_DIFFERENCE[i % 5]);
    assertProven(new SmalRegressor().fit(data), RESIDUAL_LOSS);
  }

  /** Level k has k + 1 positives in every five rows, and its least loss is their entropy. */
  @Test
  void dummyVariablesWithAnIntercept() {
    Dataset<Row> data = frame(200, i -> indicators(i / 50, 4), i -> i % 5 <= i / 50 ? 1 : 0);
    double entropy = 0;
    for (int level = 0; level < 4; level++) {
      double share = (level + 1) / 5.0;
      entropy -= (share * Math.log(share) + (1 - share) * Math.log(1 - share)) / 4;
    }
    assertProven(new SmalClassifier().fit(data), entropy);
  }

  /** Each half of a step of height 4 moves inward by twice the penalty. */
  @Test
  void totalVariationAlone() {
    double penalty = 0.25;
    Dataset<Row> data =
        frame(100, i -> indicators(i / 5, 20), i -> (i < 50 ? 0 : 4) + FOURTH_DIFFERENCE[i % 5]);
    assertProven(
        new SmalRegressor().setFitIntercept(false).setPenalty("tv", penalty).fit(data),
        RESIDUAL_LOSS + 4 * penalty - 2 * penalty * penalty);
  }
}
