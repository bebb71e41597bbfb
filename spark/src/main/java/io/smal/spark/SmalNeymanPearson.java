package io.smal.spark;

import io.smal.ConvexFunction;
import io.smal.Problem;
import io.smal.internal.spark.Labelling;
import io.smal.model.Formulation;
import io.smal.model.Loss;
import io.smal.model.NeymanPearson;
import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * A linear classifier of the labels 0 and 1 that protects one of them. It minimises the other
 * class's mean loss plus the penalties, with the protected class's mean loss on the training rows
 * at most alpha. The loss is hinge (the default), logistic or absolute.
 *
 * <p>A positive score predicts the label 1, whichever class is protected.
 */
public final class SmalNeymanPearson
    extends SmalEstimator<SmalNeymanPearson, SmalClassificationModel>
    implements SmalClassifierParams<SmalNeymanPearson> {
  private static final long serialVersionUID = 1;

  /** Creates the estimator with an intercept and no budget or penalty. */
  public SmalNeymanPearson() {
    this(Identifiable.randomUID("smalNeymanPearson"));
  }

  /** Creates the estimator with a given identifier, as Spark does to copy or load one. */
  public SmalNeymanPearson(String uid) {
    super(uid);
    Defaults.apply(this, "hinge");
    setDefault(alpha(), 0.05);
    setDefault(protectedLabel(), 0);
  }

  /** Returns a reader of saved estimators. */
  public static MLReader<SmalNeymanPearson> read() {
    return Persistence.paramsReader();
  }

  /** Loads a saved estimator. */
  public static SmalNeymanPearson load(String path) {
    return read().load(path);
  }

  /** The most that the mean loss of the protected class may be. */
  public DoubleParam alpha() {
    return new DoubleParam(
        this,
        "alpha",
        "the most that the mean loss of the protected class may be",
        ParamValidators.gt(0));
  }

  /** Returns the value of {@link #alpha()}. */
  public double getAlpha() {
    return (double) getOrDefault(alpha());
  }

  /** Sets {@link #alpha()}. */
  public SmalNeymanPearson setAlpha(double value) {
    return setParam(alpha(), value);
  }

  /** The label of the protected class, 0 or 1. */
  public IntParam protectedLabel() {
    return new IntParam(
        this,
        "protectedLabel",
        "the label of the protected class, 0 or 1",
        ParamValidators.inRange(0, 1));
  }

  /** Returns the value of {@link #protectedLabel()}. */
  public int getProtectedLabel() {
    return (int) getOrDefault(protectedLabel());
  }

  /** Sets {@link #protectedLabel()}. */
  public SmalNeymanPearson setProtectedLabel(int value) {
    return setParam(protectedLabel(), value);
  }

  @Override
  Labelling.Kind labels(Loss loss) {
    // The estimator for one machine knows which losses and values of alpha will do.
    NeymanPearson unused = NeymanPearson.protecting("0", getAlpha()).loss(loss);
    return Labelling.Kind.SEPARATE_CLASSES;
  }

  @Override
  Problem problem(Formulation formulation, List<ConvexFunction> meanLosses) {
    return formulation
        .problem(meanLosses.get(1 - getProtectedLabel()))
        .subjectTo(alpha().name(), meanLosses.get(getProtectedLabel()).atMost(getAlpha()));
  }

  @Override
  SmalClassificationModel emptyModel() {
    return new SmalClassificationModel(uid());
  }
}
