package io.smal.spark;

import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Summary;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The fitted score {@code x . beta + intercept}.
 *
 * @param <M> the model's own type
 */
public abstract sealed class SmalModel<M extends SmalModel<M>> extends Model<M>
    implements SmalParams<M>, DefaultParamsWritable
    permits SmalRegressionModel, SmalClassificationModel {
  private static final long serialVersionUID = 1;

  /** What a column holds, given the score. */
  interface OfScore extends DoubleFunction<Object>, Serializable {}

  /** A column that {@link #transform} adds, unless its name is empty. */
  record Output(String name, DataType type, OfScore value) {}

  private final String uid;
  private @Nullable Fit fit;

  SmalModel(String uid) {
    this.uid = uid;
  }

  abstract List<Output> outputs();

  @SuppressWarnings("unchecked") // M is the subclass.
  final M holding(Fit learnt) {
    fit = learnt;
    return (M) this;
  }

  final Fit fit() {
    if (fit == null) {
      throw new IllegalStateException("this model was neither fitted nor loaded");
    }
    return fit;
  }

  /** Returns the coefficients, in the units of the data. */
  public final Vector coefficients() {
    return fit().coefficients;
  }

  /** Returns the intercept. */
  public final double intercept() {
    return fit().intercept;
  }

  /** Returns the length of the feature vectors. */
  public final int numFeatures() {
    return coefficients().size();
  }

  /** Returns the prediction for one row, with an offset of zero. */
  public abstract double predict(Vector features);

  /** Returns whether this model comes from a fit. A loaded one has no summary. */
  public final boolean hasSummary() {
    return fit().withSummary != null;
  }

  /**
   * Returns the status, the certificate and the multipliers. {@link Summary#proof()} tells a proven
   * optimum from an estimated one.
   *
   * @throws IllegalStateException if the model has no summary
   */
  public final Summary summary() {
    return toLinearModel().summary();
  }

  /** Returns how many Spark jobs the fit ran, or 0 if the model has no summary. */
  public final int jobs() {
    return fit().jobs;
  }

  /** Returns the same model for use without Spark. */
  public LinearModel toLinearModel() {
    return fit().linearModel(getLabelCol(), getOffsetCol()).withLoss(Loss.parse(getLoss()));
  }

  /**
   * Writes the file that {@code smal predict} reads, in place of any that is there.
   *
   * @param path on any file system of the active Spark session
   */
  public final void export(String path) throws IOException {
    Persistence.export(toLinearModel(), path);
  }

  /** Adds the output columns. They are null where the features or the offset are. */
  @Override
  public final Dataset<Row> transform(Dataset<?> data) {
    transformSchema(data.schema());
    Fit learnt = fit();
    Column features =
        Columns.resolve(data.schema(), featuresCol().name(), getFeaturesCol()).column();
    Column offsets = Columns.offsets(this, data.schema());
    Dataset<Row> result = data.toDF();
    for (Output output : wantedOutputs()) {
      OfScore value = output.value;
      UDF2<@Nullable Vector, @Nullable Double, @Nullable Object> ofRow =
          (row, offset) ->
              row == null || offset == null ? null : value.apply(learnt.score(row) + offset);
      result =
          result.withColumn(
              output.name, functions.udf(ofRow, output.type).apply(features, offsets));
    }
    return result;
  }

  @Override
  public final StructType transformSchema(StructType schema) {
    Columns.requireVectors(schema, featuresCol().name(), getFeaturesCol());
    if (!getOffsetCol().isEmpty()) {
      Columns.requireNumbers(schema, offsetCol().name(), getOffsetCol());
    }
    for (Output output : wantedOutputs()) {
      schema = Columns.add(schema, output.name, output.type);
    }
    return schema;
  }

  private List<Output> wantedOutputs() {
    return outputs().stream().filter(output -> !output.name.isEmpty()).toList();
  }

  @Override
  public final String uid() {
    return uid;
  }

  @Override
  public final Param<?>[] params() {
    return Measures.withParams(this, super.params());
  }

  @Override
  public final M copy(ParamMap extra) {
    M copy = defaultCopy(extra);
    return copy.holding(fit()).setParent(parent());
  }

  @Override
  public final MLWriter write() {
    return Persistence.modelWriter(DefaultParamsWritable.super.write(), fit());
  }
}
