package io.smal.spark;

import io.smal.ConvexFunction;
import io.smal.Problem;
import io.smal.internal.spark.Labelling;
import io.smal.model.Formulation;
import io.smal.model.Loss;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Fits the score {@code x . beta + intercept}. It minimises the weighted mean loss plus the
 * penalties, within the budgets and bounds. The intercept is never constrained or penalised.
 *
 * @param <T> the estimator's own type
 * @param <M> its model
 */
public abstract sealed class SmalEstimator<T extends SmalEstimator<T, M>, M extends SmalModel<M>>
    extends Estimator<M> implements SmalParams<T>, DefaultParamsWritable
    permits SmalRegressor, SmalClassifier, SmalNeymanPearson {
  private static final long serialVersionUID = 1;

  private final String uid;

  SmalEstimator(String uid) {
    this.uid = uid;
  }

  /** Returns what the labels are, having checked that the loss suits them. */
  abstract Labelling.Kind labels(Loss loss);

  abstract M emptyModel();

  Problem problem(Formulation formulation, List<ConvexFunction> meanLosses) {
    return formulation.problem(meanLosses.get(0));
  }

  /**
   * Fits a model. One that stops short of the tolerance is returned with a warning in the log.
   *
   * @throws IllegalArgumentException if a param or a row is bad, or the constraints conflict
   */
  @Override
  public final M fit(Dataset<?> data) {
    transformSchema(data.schema());
    M model = copyValues(emptyModel(), ParamMap.empty()).setParent(this);
    return model.holding(Training.run(this, data));
  }

  @Override
  public final StructType transformSchema(StructType schema) {
    Loss loss = Loss.parse(getLoss());
    if (!Losses.isOffered(loss)) {
      throw new IllegalArgumentException(
          "the "
              + loss
              + " loss is not offered on Spark; fit it on one machine, with io.smal.model.Regression");
    }
    if (labels(loss) == Labelling.Kind.SEPARATE_CLASSES && !getOffsetCol().isEmpty()) {
      throw new IllegalArgumentException("a Neyman-Pearson classifier takes no offsetCol");
    }
    Columns.requireNumbers(schema, labelCol().name(), getLabelCol());
    if (!getWeightCol().isEmpty()) {
      Columns.requireNumbers(schema, weightCol().name(), getWeightCol());
    }
    return copyValues(emptyModel(), ParamMap.empty()).transformSchema(schema);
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
  public final T copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /** Keeps a measure of the coefficients at or below a value. */
  public final T setBudget(String measure, double value) {
    return setParam(budget(measure), value);
  }

  /** Adds a multiple of a measure of the coefficients to the objective. */
  public final T setPenalty(String measure, double factor) {
    return setParam(penalty(measure), factor);
  }

  /** Sets {@link #labelCol()}. */
  public final T setLabelCol(String value) {
    return setParam(labelCol(), value);
  }

  /** Sets {@link #weightCol()}. */
  public final T setWeightCol(String value) {
    return setParam(weightCol(), value);
  }

  /** Sets {@link #offsetCol()}. */
  public final T setOffsetCol(String value) {
    return setParam(offsetCol(), value);
  }

  /** Sets {@link #loss()}. */
  public final T setLoss(String value) {
    return setParam(loss(), value);
  }

  /** Sets {@link #mix()}. */
  public final T setMix(double value) {
    return setParam(mix(), value);
  }

  /** Sets {@link #l1Ratio()}. */
  public final T setL1Ratio(double value) {
    return setParam(l1Ratio(), value);
  }

  /** Sets {@link #groups()}. */
  public final T setGroups(int... value) {
    return setParam(groups(), value.clone());
  }

  /** Sets {@link #edges()}. */
  public final T setEdges(int... value) {
    return setParam(edges(), value.clone());
  }

  /** Sets {@link #measureWeights()}. */
  public final T setMeasureWeights(double... value) {
    return setParam(measureWeights(), value.clone());
  }

  /** Sets {@link #lowerBounds()}. */
  public final T setLowerBounds(double... value) {
    return setParam(lowerBounds(), value.clone());
  }

  /** Sets {@link #upperBounds()}. */
  public final T setUpperBounds(double... value) {
    return setParam(upperBounds(), value.clone());
  }

  /** Sets {@link #coefficientSum()}. */
  public final T setCoefficientSum(double value) {
    return setParam(coefficientSum(), value);
  }

  /** Sets {@link #fitIntercept()}. */
  public final T setFitIntercept(boolean value) {
    return setParam(fitIntercept(), value);
  }

  /** Sets {@link #standardization()}. */
  public final T setStandardization(boolean value) {
    return setParam(standardization(), value);
  }

  /** Sets {@link #tol()}. */
  public final T setTol(double value) {
    return setParam(tol(), value);
  }

  /** Sets {@link #maxIter()}. */
  public final T setMaxIter(int value) {
    return setParam(maxIter(), value);
  }

  /** Sets {@link #aggregationDepth()}. */
  public final T setAggregationDepth(int value) {
    return setParam(aggregationDepth(), value);
  }

  /** Sets {@link #intermediateStorageLevel()}. */
  public final T setIntermediateStorageLevel(String value) {
    return setParam(intermediateStorageLevel(), value);
  }
}
