package io.smal.spark;

import io.smal.internal.spark.Labelling;
import io.smal.model.Loss;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Linear regression under the squared (the default), absolute, quantile, Huber or Poisson loss.
 *
 * <pre>{@code
 * SmalRegressionModel model = new SmalRegressor()
 *     .setLoss("quantile:0.9")
 *     .setBudget("l1", 800)
 *     .setPenalty("tv", 0.01)
 *     .fit(data);
 * }</pre>
 */
public final class SmalRegressor extends SmalEstimator<SmalRegressor, SmalRegressionModel> {
  private static final long serialVersionUID = 1;

  /** Creates the estimator with an intercept and no budget or penalty. */
  public SmalRegressor() {
    this(Identifiable.randomUID("smalRegressor"));
  }

  /** Creates the estimator with a given identifier, as Spark does to copy or load one. */
  public SmalRegressor(String uid) {
    super(uid);
    Defaults.apply(this, "squared");
  }

  /** Returns a reader of saved estimators. */
  public static MLReader<SmalRegressor> read() {
    return Persistence.paramsReader();
  }

  /** Loads a saved estimator. */
  public static SmalRegressor load(String path) {
    return read().load(path);
  }

  @Override
  Labelling.Kind labels(Loss loss) {
    if (loss.needsClasses()) {
      throw new IllegalArgumentException("the " + loss + " loss needs a SmalClassifier");
    }
    return loss.equals(Loss.poisson()) ? Labelling.Kind.COUNTS : Labelling.Kind.NUMBERS;
  }

  @Override
  SmalRegressionModel emptyModel() {
    return new SmalRegressionModel(uid());
  }
}
