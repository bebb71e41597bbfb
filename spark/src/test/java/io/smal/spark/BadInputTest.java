package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Bad rows and params get one message on the driver, and leave nothing cached. */
class BadInputTest {
  private static final Row ZERO = row(Vectors.dense(1, 2), 0.0, 1.0);
  private static final Row ONE = row(Vectors.dense(2, 1), 1.0, 1.0);

  private static Row row(Object... values) {
    return RowFactory.create(values);
  }

  private static Dataset<Row> frame(List<List<Row>> parts) {
    return Sessions.local().createDataFrame(Sample.spread(Sessions.local(), parts), Sample.SCHEMA);
  }

  private static void assertRefused(List<List<Row>> parts, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SmalClassifier().setWeightCol("w").fit(frame(parts)))
        .withMessage(message);
    assertThat(Sessions.local().sparkContext().getPersistentRDDs().size()).isZero();
  }

  static Stream<Arguments> badRows() {
    return Stream.of(
        arguments(row(null, 1.0, 1.0), "has no features"),
        arguments(row(Vectors.dense(1, Double.NaN), 1.0, 1.0), "has NaN at feature index 1"),
        arguments(
            row(Vectors.dense(0, Double.POSITIVE_INFINITY).toSparse(), 1.0, 1.0),
            "has Infinity at feature index 1"),
        arguments(row(Vectors.dense(1, 2, 3), 1.0, 1.0), "has 3 features, after rows with 2"),
        arguments(row(Vectors.dense(1, 2), null, 1.0), "has the label null"),
        arguments(
            row(Vectors.dense(1, 2), -1.0, 1.0), "has the label -1.0, but classes are 0 and 1"),
        arguments(row(Vectors.dense(1, 2), 1.0, -2.0), "has the negative weight -2.0"),
        arguments(row(Vectors.dense(1, 2), 1.0, Double.NaN), "has the weight NaN"));
  }

  @ParameterizedTest
  @MethodSource("badRows")
  void theFirstBadRowIsNamed(Row bad, String fault) {
    assertRefused(
        List.of(List.of(ZERO), List.of(ONE, bad), List.of(ONE, ONE, bad)),
        "row 2 of partition 1 " + fault);
  }

  @Test
  void faultsOfTheWholeAreNamed() {
    Row weightless = row(null, null, 0.0);
    assertRefused(List.of(), "the data has no row of positive weight");
    assertRefused(List.of(List.of(weightless)), "the data has no row of positive weight");
    assertRefused(
        List.of(List.of(ONE, weightless), List.of(ONE)),
        "a classifier needs two classes, but every row of positive weight has the label 1");
    assertRefused(
        List.of(List.of(), List.of(ZERO), List.of(row(Vectors.dense(1.0), 1.0, 1.0))),
        "partition 2 has 1 features, but partition 1 has 2");
  }

  private static Arguments bad(Supplier<SmalEstimator<?, ?>> estimator, String message) {
    return arguments(message, estimator);
  }

  static Stream<Arguments> badParams() {
    return Stream.of(
        bad(() -> new SmalRegressor().setBudget("l0", 1), "unknown measure 'l0'; choose from l1,"),
        bad(() -> new SmalRegressor().setBudget("l1", -1), "l1Budget given invalid value -1.0"),
        bad(() -> new SmalRegressor().setLoss("quantile:2"), "strictly between 0 and 1"),
        bad(() -> new SmalRegressor().setLoss("hinge"), "the hinge loss needs a SmalClassifier"),
        bad(() -> new SmalNeymanPearson().setLoss("squared"), "must be hinge, logistic or"),
        bad(() -> new SmalRegressor().setLabelCol("y"), "labelCol is 'y', which is not among"),
        bad(() -> new SmalRegressor().setFeaturesCol("w"), "'w' must hold vectors, not double"),
        bad(() -> new SmalRegressor().setPredictionCol("W"), "output column 'W' already exists"),
        bad(() -> new SmalRegressor().setPenalty("group", 1), "needs the param groups"),
        bad(
            () -> new SmalRegressor().setGroups(0).setBudget("group", 1),
            "1 values for 2 features"),
        bad(() -> new SmalRegressor().setEdges(0).setBudget("graph-tv", 1), "pairs of feature"),
        bad(() -> new SmalRegressor().setLowerBounds(0, 0, 0), "3 lower bounds for 2 features"),
        bad(() -> new SmalRegressor().setIntermediateStorageLevel("NONE"), "must keep the rows"),
        bad(
            () -> new SmalRegressor().setLowerBounds(1).setBudget("l1", 1),
            "no coefficients meet"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badParams")
  void aBadParamIsNamed(String message, Supplier<SmalEstimator<?, ?>> estimator) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.get().fit(frame(List.of(List.of(ZERO, ONE)))))
        .withMessageContaining(message);
  }
}
