package io.smal.spark;

import io.smal.model.Classes;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.types.DataTypes;

/** A classifier, which predicts the label 1 for a positive score and otherwise 0. */
public final class SmalClassificationModel extends SmalModel<SmalClassificationModel>
    implements SmalClassifierParams<SmalClassificationModel> {
  private static final long serialVersionUID = 1;

  /** Creates a model without coefficients, as Spark does to copy or load one. */
  public SmalClassificationModel(String uid) {
    super(uid);
    Defaults.apply(this, "logistic");
  }

  /** Returns a reader of saved models. */
  public static MLReader<SmalClassificationModel> read() {
    return Persistence.modelReader(SmalClassificationModel.class);
  }

  /** Loads a saved model. */
  public static SmalClassificationModel load(String path) {
    return read().load(path);
  }

  @Override
  public double predict(Vector features) {
    return label(fit().score(features));
  }

  @Override
  public LinearModel toLinearModel() {
    return super.toLinearModel().withClasses(Classes.of("0", "1"));
  }

  @Override
  List<Output> outputs() {
    boolean logistic = Loss.parse(getLoss()).equals(Loss.logistic());
    return List.of(
        new Output(getRawPredictionCol(), Columns.VECTOR, score -> Vectors.dense(-score, score)),
        new Output(
            logistic ? getProbabilityCol() : "",
            Columns.VECTOR,
            score -> Vectors.dense(1 / (1 + Math.exp(score)), 1 / (1 + Math.exp(-score)))),
        new Output(getPredictionCol(), DataTypes.DoubleType, SmalClassificationModel::label));
  }

  private static double label(double score) {
    return score > 0 ? 1 : 0;
  }
}
