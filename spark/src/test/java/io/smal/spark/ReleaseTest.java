package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.model.Loss;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

/** A release saved the stages among the resources, which stand for users' own: never edit them. */
class ReleaseTest {
  private static final Path RELEASE = Path.of("src/test/resources/release-0.1.0");

  private static <T> T load(MLReader<T> reader, String name) {
    return reader.session(Sessions.local()).load(RELEASE.resolve(name).toAbsolutePath().toString());
  }

  private static Map<String, Object> params(String loss, boolean intercept) {
    Map<String, Object> params = new HashMap<>();
    List<String> measures =
        List.of("l1", "l2", "linf", "ridge", "elasticNet", "tv", "trend", "group", "graphTv");
    for (int k = 1; k <= measures.size(); k++) {
      params.put(measures.get(k - 1) + "Budget", 20.0 + k);
      params.put(measures.get(k - 1) + "Penalty", k / 1024.0);
    }
    params.put("loss", loss);
    params.put("fitIntercept", intercept);
    params.put("featuresCol", "x");
    params.put("labelCol", "y");
    params.put("weightCol", "w");
    params.put("predictionCol", "p");
    params.put("mix", 0.25);
    params.put("groups", new int[] {0, 0, -1});
    params.put("edges", new int[] {0, 2});
    params.put("measureWeights", new double[] {1, 2, 0.5});
    params.put("lowerBounds", new double[] {-4});
    params.put("upperBounds", new double[] {4, Double.POSITIVE_INFINITY, 5});
    params.put("coefficientSum", 0.5);
    params.put("standardization", true);
    params.put("tol", 1e-5);
    params.put("maxIter", 5000);
    params.put("aggregationDepth", 3);
    params.put("intermediateStorageLevel", "MEMORY_ONLY");
    return params;
  }

  private static Map<String, Object> classifierParams(String loss) {
    Map<String, Object> params = params(loss, true);
    params.put("rawPredictionCol", "raw");
    params.put("probabilityCol", "chance");
    return params;
  }

  private static void assertHolds(Params stage, String uid, Map<String, Object> params) {
    assertThat(stage.uid()).isEqualTo(uid);
    params.forEach(
        (name, value) ->
            assertThat(stage.getOrDefault(stage.getParam(name))).as(name).isEqualTo(value));
  }

  private static void assertLearnt(SmalModel<?> model, double intercept, double... coefficients) {
    assertThat(model.coefficients().toArray()).containsExactly(coefficients);
    assertThat(model.intercept()).isEqualTo(intercept);
    assertThat(model.toLinearModel().schema().featureNames())
        .containsExactly("dose", "größe", "age");
  }

  /** Returns what a model makes of the row (1, 0, 0). */
  private static Row scored(SmalModel<?> model) {
    List<Row> rows = List.of(RowFactory.create(Vectors.dense(1, 0, 0)));
    StructType schema = new StructType().add("x", Columns.VECTOR);
    return model.transform(Sessions.local().createDataFrame(rows, schema)).head();
  }

  @Test
  void estimatorsKeepEveryParam() {
    assertHolds(load(SmalRegressor.read(), "regressor"), "regressor", params("huber:0.5", false));
    assertHolds(
        load(SmalClassifier.read(), "classifier"), "classifier", classifierParams("logistic"));
    Map<String, Object> params = classifierParams("hinge");
    params.put("alpha", 0.4);
    params.put("protectedLabel", 1);
    assertHolds(load(SmalNeymanPearson.read(), "neyman-pearson"), "neyman-pearson", params);
  }

  @Test
  void aRegressionModel() {
    SmalRegressionModel model = load(SmalRegressionModel.read(), "regressor-model");
    assertHolds(model, "regressor", params("huber:0.5", false));
    assertLearnt(model, 0, 0.34139823209472814, -0.0012457323381769576, 0.1598474981400445);
    assertThat(model.toLinearModel().loss()).contains(Loss.huber(0.5));
    assertThat(scored(model).<Double>getAs("p")).isEqualTo(0.34139823209472814);
  }

  @Test
  void aLogisticModel() {
    SmalClassificationModel model = load(SmalClassificationModel.read(), "classifier-model");
    assertHolds(model, "classifier", classifierParams("logistic"));
    assertLearnt(
        model, -0.04936940787356919, 1.524378749781655, -1.434277272110511, 0.4098985258323627);
    double score = 1.524378749781655 - 0.04936940787356919;
    Row row = scored(model);
    assertThat(row.<Vector>getAs("raw").toArray()).containsExactly(-score, score);
    assertThat(row.<Vector>getAs("chance").apply(1))
        .isCloseTo(1 / (1 + Math.exp(-score)), within(1e-15));
    assertThat(row.<Double>getAs("p")).isEqualTo(1);
  }

  @Test
  void aNeymanPearsonModel() {
    SmalClassificationModel model = load(SmalClassificationModel.read(), "neyman-pearson-model");
    assertHolds(model, "neyman-pearson", classifierParams("hinge"));
    assertLearnt(
        model, -0.28615097446058735, 1.2902400629174784, -1.1393277150873973, 0.3490876924648153);
    Row row = scored(model);
    assertThat(row.schema().fieldNames()).containsExactly("x", "raw", "p");
    assertThat(row.<Double>getAs("p")).isEqualTo(1);
  }
}
