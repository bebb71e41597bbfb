package io.smal.spark;

import io.smal.internal.spark.Labelling;
import io.smal.model.Loss;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * A linear classifier of the labels 0 and 1, which the loss sees as y = -1 and y = 1. The default
 * loss is logistic.
 */
public final class SmalClassifier extends SmalEstimator<SmalClassifier, SmalClassificationModel>
    implements SmalClassifierParams<SmalClassifier> {
  private static final long serialVersionUID = 1;

  /** Creates the estimator with an intercept and no budget or penalty. */
  public SmalClassifier() {
    this(Identifiable.randomUID("smalClassifier"));
  }

  /** Creates the estimator with a given identifier, as Spark does to copy or load one. */
  public SmalClassifier(String uid) {
    super(uid);
    Defaults.apply(this, "logistic");
  }

  /** Returns a reader of saved estimators. */
  public static MLReader<SmalClassifier> read() {
    return Persistence.paramsReader();
  }

  /** Loads a saved estimator. */
  public static SmalClassifier load(String path) {
    return read().load(path);
  }

  @Override
  Labelling.Kind labels(Loss loss) {
    if (loss.equals(Loss.poisson())) {
      throw new IllegalArgumentException("the poisson loss needs a SmalRegressor");
    }
    return Labelling.Kind.CLASSES;
  }

  @Override
  SmalClassificationModel emptyModel() {
    return new SmalClassificationModel(uid());
  }
}
