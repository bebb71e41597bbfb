package io.smal.spark;

import io.smal.model.Loss;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.types.DataTypes;

/**
 * The model of a {@link SmalRegressor}, which predicts the score, or under the Poisson loss its
 * exponential.
 */
public final class SmalRegressionModel extends SmalModel<SmalRegressionModel> {
  private static final long serialVersionUID = 1;

  /** Creates a model without coefficients, as Spark does to copy or load one. */
  public SmalRegressionModel(String uid) {
    super(uid);
    Defaults.apply(this, "squared");
  }

  /** Returns a reader of saved models. */
  public static MLReader<SmalRegressionModel> read() {
    return Persistence.modelReader(SmalRegressionModel.class);
  }

  /** Loads a saved model. */
  public static SmalRegressionModel load(String path) {
    return read().load(path);
  }

  @Override
  public double predict(Vector features) {
    double score = fit().score(features);
    return counts() ? Math.exp(score) : score;
  }

  private boolean counts() {
    return Loss.parse(getLoss()).equals(Loss.poisson());
  }

  @Override
  List<Output> outputs() {
    return List.of(
        new Output(
            getPredictionCol(), DataTypes.DoubleType, counts() ? Math::exp : score -> score));
  }
}
