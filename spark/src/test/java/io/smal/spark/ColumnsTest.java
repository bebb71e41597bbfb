package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Names find the columns that they find in MLlib. */
class ColumnsTest {
  private static Dataset<Row> nested() {
    Dataset<Row> flat =
        Sessions.local()
            .range(20)
            .selectExpr("id a", "sin(id) b", "cos(id) + id y", "1 + id % 3 w");
    return new VectorAssembler()
        .setInputCols(new String[] {"a", "b"})
        .setOutputCol("x")
        .transform(flat)
        .selectExpr("struct(x) inputs", "struct(struct(y) `a.b`) outcome", "w Weight");
  }

  private static SmalRegressor regressor() {
    return new SmalRegressor().setFeaturesCol("inputs.x").setLabelCol("outcome.`a.b`.y");
  }

  @Test
  void nestedFieldsInAnyCaseGiveTheFitOfMllib() {
    Dataset<Row> data = nested();
    String label = "Outcome.`A.b`.Y";
    // MLlib's own regression reads only top-level columns, by their exact names.
    Dataset<Row> flat = data.selectExpr("inputs.x features", label + " label", "Weight");
    LinearRegression peer = new LinearRegression().setWeightCol("Weight");
    SmalRegressionModel model =
        regressor().setFeaturesCol("INPUTS.X").setLabelCol(label).setWeightCol("WEIGHT").fit(data);
    assertThat(model.transform(data).head().<Double>getAs("prediction"))
        .isCloseTo(peer.fit(flat).transform(flat).head().<Double>getAs("prediction"), within(1e-3));
    assertThat(model.toLinearModel().schema().featureNames()).containsExactly("a", "b");
    assertThat(model.toLinearModel().schema().target()).contains("y");
  }

  @Test
  void aNameThatFindsNoSingleFieldIsRefused() {
    assertRefused("weight", nested().selectExpr("*", "1 WEIGHT"), "any of: Weight, WEIGHT");
    assertRefused("inputs.w", nested(), "not among the fields of 'inputs': x");
    assertRefused("Weight.w", nested(), "not among the fields of 'Weight': none");
    assertRefused("`w", nested(), "stray dot or backquote");
  }

  @Test
  void caseCountsWhereTheSessionSaysSo() {
    Dataset<Row> data = nested();
    data.sparkSession().conf().set("spark.sql.caseSensitive", true);
    try {
      assertRefused("weight", data, "not among the columns");
      assertThat(regressor().setPredictionCol("weight").transformSchema(data.schema()).fieldNames())
          .contains("Weight", "weight");
    } finally {
      data.sparkSession().conf().unset("spark.sql.caseSensitive");
    }
  }

  private static void assertRefused(String weight, Dataset<Row> data, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> regressor().setWeightCol(weight).fit(data))
        .withMessageContainingAll("weightCol is '" + weight + "'", cause);
  }
}
