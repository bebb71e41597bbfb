package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.io.DataFiles;
import io.smal.io.ModelFile;
import io.smal.io.ReadOptions;
import io.smal.model.Model;
import io.smal.model.Predictions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages behave as Spark ML's own do. */
class PipelineTest {
  private static final Sample SAMPLE = Sample.numbers(200, 3, 1);

  @TempDir Path folder;

  @Test
  void aPipelineIsFittedSavedLoadedAndExported() throws IOException {
    Sample classes = SAMPLE.classes();
    List<String> lines = new ArrayList<>(List.of("größe,age,dose,is.ill"));
    for (int i = 0; i < classes.labels().length; i++) {
      double[] row = classes.features()[i];
      lines.add(row[0] + "," + row[1] + "," + row[2] + "," + (int) classes.labels()[i]);
    }
    Path csv = Files.write(folder.resolve("patients.csv"), lines);
    Dataset<Row> data =
        Sessions.local()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(csv.toString());
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"dose", "größe", "age"}).setOutputCol("x");
    SmalClassifier classifier =
        new SmalClassifier().setFeaturesCol("x").setLabelCol("is.ill").setPenalty("ridge", 0.1);

    String saved = folder.resolve("pipeline").toString();
    new Pipeline().setStages(new PipelineStage[] {assembler, classifier}).fit(data).save(saved);
    PipelineModel loaded = PipelineModel.load(saved);
    SmalClassificationModel model = (SmalClassificationModel) loaded.stages()[1];
    assertThat(model.uid()).isEqualTo(classifier.uid());
    assertThat(model.getOrDefault(model.penalty("ridge"))).isEqualTo(0.1);
    assertThat(model.hasSummary()).isFalse();
    Dataset<Row> scored = loaded.transform(data);
    assertThat(scored.schema().fieldNames())
        .containsExactly(loaded.transformSchema(data.schema()).fieldNames());
    assertThat(
            new BinaryClassificationEvaluator()
                .setLabelCol("y")
                .evaluate(scored.withColumnRenamed("is.ill", "y")))
        .isGreaterThan(0.6);

    Path file = folder.resolve("model.json");
    model.export(file.toString());
    Model exported = ModelFile.read(file);
    Predictions predictions =
        exported.predict(DataFiles.readFor(exported.schema(), csv, ReadOptions.defaults()));
    List<Row> rows = scored.select("probability", "prediction").collectAsList();
    for (int i = 0; i < rows.size(); i++) {
      assertThat(rows.get(i).<Vector>getAs(0).apply(1))
          .isCloseTo(predictions.probabilities()[i], within(1e-12));
      assertThat(rows.get(i).getDouble(1)).isEqualTo(Double.valueOf(predictions.labels().get(i)));
    }
  }

  @Test
  void crossValidationChoosesABudget() throws IOException {
    SmalRegressor regressor = new SmalRegressor();
    CrossValidatorModel chosen =
        new CrossValidator()
            .setEstimator(regressor)
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid(regressor.budget("l1"), new double[] {0, 0.6})
                    .build())
            .setEvaluator(new RegressionEvaluator())
            .setNumFolds(2)
            .setParallelism(2)
            .fit(SAMPLE.frame());
    SmalRegressionModel best = (SmalRegressionModel) chosen.bestModel();
    assertThat(best.summary().measure("l1").setting()).isEqualTo(0.6);

    String saved = folder.resolve("chosen").toString();
    chosen.save(saved);
    CrossValidatorModel loaded = CrossValidatorModel.load(saved);
    assertThat(((SmalRegressionModel) loaded.bestModel()).coefficients())
        .isEqualTo(best.coefficients());
    assertThat(loaded.getEstimatorParamMaps()[0].contains(regressor.budget("l1"))).isTrue();
  }

  @Test
  void anEstimatorKeepsItsParamsThroughSavingAndCopying() throws IOException {
    SmalNeymanPearson estimator =
        new SmalNeymanPearson()
            .setAlpha(0.3)
            .setProtectedLabel(1)
            .setGroups(0, 0, -1)
            .setBudget("graph-tv", 2)
            .setUpperBounds(1, Double.POSITIVE_INFINITY, 2)
            .setRawPredictionCol("");
    String saved = folder.resolve("estimator").toString();
    estimator.write().session(Sessions.local()).save(saved);
    SmalNeymanPearson copy = SmalNeymanPearson.load(saved).copy(ParamMap.empty());
    assertThat(copy.uid()).isEqualTo(estimator.uid());
    assertThat(copy.getAlpha()).isEqualTo(0.3);
    assertThat(copy.getProtectedLabel()).isEqualTo(1);
    assertThat(copy.getGroups()).containsExactly(0, 0, -1);
    assertThat(copy.getUpperBounds()).containsExactly(1, Double.POSITIVE_INFINITY, 2);
    assertThat(copy.explainParams()).contains("graphTvBudget: the graph-tv budget (current: 2.0)");
    // The hinge loss gives no probability.
    assertThat(copy.transformSchema(Sample.SCHEMA).fieldNames())
        .containsExactly("features", "label", "w", "prediction");
  }

  @Test
  void aModelScoresDenseSparseAndMissingRows() {
    SmalRegressionModel model = new SmalRegressor().fit(SAMPLE.frame());
    List<Row> rows =
        List.of(
            RowFactory.create(Vectors.dense(0, 2, 0), 0.0, 1.0),
            RowFactory.create(Vectors.dense(0, 2, 0).toSparse(), 0.0, 1.0),
            RowFactory.create(null, 0.0, 1.0));
    double expected = 2 * model.coefficients().apply(1) + model.intercept();
    assertThat(
            model
                .copy(ParamMap.empty())
                .setPredictionCol("p")
                .transform(Sessions.local().createDataFrame(rows, Sample.SCHEMA))
                .collectAsList())
        .map(row -> row.<Double>getAs("p"))
        .containsExactly(expected, expected, null);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(Vectors.dense(1, 2)))
        .withMessage("a row has 2 features, but the model has 3");
    assertThat(Sessions.local().sparkContext().getPersistentRDDs().size()).isZero();
  }

  /** Local files under another scheme, as a cluster's file system would be. */
  public static final class OtherFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("other:///");
    }
  }

  @Test
  void aModelGoesToAnyHadoopFileSystemAndLoadsOnlyAsItsOwnKind() throws IOException {
    SmalRegressionModel model = new SmalRegressor().fit(SAMPLE.frame());
    Sessions.local()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.other.impl", OtherFileSystem.class.getName());
    Path file = folder.resolve("model.json");
    model.export("other:" + file.toUri().getPath());
    assertThat(ModelFile.read(file).predict(SAMPLE.local()).scores()[0])
        .isCloseTo(model.predict(Vectors.dense(SAMPLE.features()[0])), within(1e-12));

    String saved = folder.resolve("saved").toString();
    model.save(saved);
    model.write().overwrite().save(saved);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SmalClassificationModel.load(saved))
        .withMessageEndingWith("holds a SmalRegressionModel, not a SmalClassificationModel");
  }
}
