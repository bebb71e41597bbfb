package io.smal.spark;

import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.internal.spark.Blocks;
import io.smal.internal.spark.Labelling;
import io.smal.model.Formulation;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Note;
import io.smal.model.Proof;
import io.smal.model.Regression;
import io.smal.model.Summary;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One fit: the problem that one machine would solve, with the loss on the executors. */
final class Training {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);

  private Training() {}

  static Fit run(SmalEstimator<?, ?> stage, Dataset<?> data) {
    Loss loss = Loss.parse(stage.getLoss());
    Regression options = options(stage, loss);
    Labelling labelling = new Labelling(loss.name(), stage.labels(loss));
    try (Blocks blocks =
        Blocks.cache(
            rows(stage, data),
            labelling,
            stage.getFitIntercept(),
            storage(stage),
            stage.getAggregationDepth())) {
      int width = blocks.width();
      if (stage.isSet(stage.groups()) && stage.getGroups().length != width) {
        throw new IllegalArgumentException(
            "groups has " + stage.getGroups().length + " values for " + width + " features");
      }
      String[] names =
          Columns.featureNames(resolve(stage, stage.featuresCol(), data).field(), width);
      String label = resolve(stage, stage.labelCol(), data).field().name();
      String offset =
          stage.getOffsetCol().isEmpty()
              ? ""
              : resolve(stage, stage.offsetCol(), data).field().name();
      Formulation formulation =
          options.formulate(Fit.schema(names, width, label, offset), blocks::spreads);
      Solution solution =
          solver(stage, blocks).solve(stage.problem(formulation, blocks.meanLosses(formulation)));
      review(stage, solution);
      LinearModel model = formulation.model(solution);
      warn(stage, model.summary());
      return new Fit(
          Vectors.dense(model.coefficients()), model.intercept(), names, model, blocks.jobs());
    }
  }

  private static Regression options(SmalParams<?> stage, Loss loss) {
    Regression options =
        Measures.impose(stage, Regression.of(loss))
            .lower(stage.getLowerBounds())
            .upper(stage.getUpperBounds())
            .solver(Solver.defaults().withTolerance(stage.getTol()));
    options =
        stage.isSet(stage.coefficientSum()) ? options.sum(stage.getCoefficientSum()) : options;
    options = stage.getFitIntercept() ? options : options.withoutIntercept();
    return stage.getStandardization() ? options.standardize() : options;
  }

  private static JavaRDD<Row> rows(SmalParams<?> stage, Dataset<?> data) {
    Column weight =
        stage.getWeightCol().isEmpty()
            ? functions.lit(1.0)
            : resolve(stage, stage.weightCol(), data).column();
    return data.select(
            resolve(stage, stage.featuresCol(), data).column(),
            resolve(stage, stage.labelCol(), data).column().cast(DataTypes.DoubleType),
            weight.cast(DataTypes.DoubleType),
            Columns.offsets(stage, data.schema()))
        .javaRDD();
  }

  private static Columns.Resolved resolve(
      SmalParams<?> stage, Param<String> param, Dataset<?> data) {
    return Columns.resolve(data.schema(), param.name(), stage.getOrDefault(param));
  }

  private static StorageLevel storage(SmalParams<?> stage) {
    StorageLevel level = StorageLevel.fromString(stage.getIntermediateStorageLevel());
    if (!level.isValid()) {
      throw new IllegalArgumentException(
          "intermediateStorageLevel must keep the rows, not be NONE");
    }
    return level;
  }

  private static Solver solver(SmalParams<?> stage, Blocks blocks) {
    return Solver.defaults()
        .withTolerance(stage.getTol())
        .withStepLimit(stage.getMaxIter())
        .withListener(now -> LOG.info("{}: {} after {} jobs", stage.uid(), now, blocks.jobs()));
  }

  private static void review(SmalParams<?> stage, Solution solution) {
    if (solution.status() == Status.INFEASIBLE) {
      throw new IllegalArgumentException("no coefficients meet all of the constraints; loosen one");
    }
    if (solution.status() != Status.OPTIMAL) {
      LOG.warn(
          "{} ended as {}, with a relative gap of {} and a violation of {}",
          stage.uid(),
          solution.status().name().toLowerCase(Locale.ROOT),
          solution.gap(),
          solution.violation());
    }
  }

  private static void warn(SmalParams<?> stage, Summary summary) {
    if (summary.proof().equals(Optional.of(Proof.ESTIMATED))) {
      LOG.warn("{} reached an optimum that is estimated, and not proven", stage.uid());
    }
    for (Note note : summary.notes()) {
      LOG.warn("{}: {}", stage.uid(), note.text());
    }
  }
}
