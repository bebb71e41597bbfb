package io.smal.spark;

import io.smal.model.Role;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/**
 * The params of every estimator and model. A budget or penalty applies once it is set, and names a
 * {@link io.smal.model.Measure}, such as l1 or graph-tv.
 *
 * @param <T> the stage's own type
 */
public interface SmalParams<T extends SmalParams<T>> extends Params {
  /** Sets any param, and returns this stage. */
  @SuppressWarnings("unchecked") // T is the implementing class.
  default <V> T setParam(Param<V> param, V value) {
    return (T) set(param, value);
  }

  /**
   * The most that a measure may be. Its name is {@code l1Budget}, {@code graphTvBudget} or such.
   */
  default DoubleParam budget(String measure) {
    return Measures.param(this, measure, Role.BUDGET);
  }

  /** The factor of a measure in the objective. Its name is {@code l1Penalty} or such. */
  default DoubleParam penalty(String measure) {
    return Measures.param(this, measure, Role.PENALTY);
  }

  /** The column of feature vectors, dense or sparse. */
  default Param<String> featuresCol() {
    return new Param<>(this, "featuresCol", "the column of feature vectors, dense or sparse");
  }

  /** Returns the value of {@link #featuresCol()}. */
  default String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  /** Sets {@link #featuresCol()}. */
  default T setFeaturesCol(String value) {
    return setParam(featuresCol(), value);
  }

  /** The column of labels. */
  default Param<String> labelCol() {
    return new Param<>(this, "labelCol", "the column of labels");
  }

  /** Returns the value of {@link #labelCol()}. */
  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /** The column of row weights, or empty for weights of 1. */
  default Param<String> weightCol() {
    return new Param<>(this, "weightCol", "the column of row weights, or empty for weights of 1");
  }

  /** Returns the value of {@link #weightCol()}. */
  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /** The column that is added to the score, in fitting and in predicting, or empty for none. */
  default Param<String> offsetCol() {
    return new Param<>(
        this, "offsetCol", "the column that is added to the score, or empty for none");
  }

  /** Returns the value of {@link #offsetCol()}. */
  default String getOffsetCol() {
    return getOrDefault(offsetCol());
  }

  /** The column to write predictions to. */
  default Param<String> predictionCol() {
    return new Param<>(this, "predictionCol", "the column to write predictions to");
  }

  /** Returns the value of {@link #predictionCol()}. */
  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  /** Sets {@link #predictionCol()}. */
  default T setPredictionCol(String value) {
    return setParam(predictionCol(), value);
  }

  /** The name of a {@link io.smal.model.Loss} that gives one score and has an intercept. */
  default Param<String> loss() {
    return new Param<>(this, "loss", "the loss: " + Losses.LISTED);
  }

  /** Returns the value of {@link #loss()}. */
  default String getLoss() {
    return getOrDefault(loss());
  }

  /** The share of l2 in the elastic-net measure. */
  default DoubleParam mix() {
    return new DoubleParam(
        this, "mix", "the share of l2 in the elastic-net measure", ParamValidators.inRange(0, 1));
  }

  /** Returns the value of {@link #mix()}. */
  default double getMix() {
    return (double) getOrDefault(mix());
  }

  /** The share of l1 in the glmnet measure. */
  default DoubleParam l1Ratio() {
    return new DoubleParam(
        this, "l1Ratio", "the share of l1 in the glmnet measure", ParamValidators.inRange(0, 1));
  }

  /** Returns the value of {@link #l1Ratio()}. */
  default double getL1Ratio() {
    return (double) getOrDefault(l1Ratio());
  }

  /** For the group measure, the group of each feature, or -1 for none. */
  default IntArrayParam groups() {
    return new IntArrayParam(
        this, "groups", "for the group measure, the group of each feature, or -1 for none");
  }

  /** Returns the value of {@link #groups()}. */
  default int[] getGroups() {
    return getOrDefault(groups());
  }

  /** For the graph-tv measure, the feature indices from, to, from, to and so on. */
  default IntArrayParam edges() {
    return new IntArrayParam(
        this,
        "edges",
        "for the graph-tv measure, the feature indices from, to, from, to and so on");
  }

  /** Returns the value of {@link #edges()}. */
  default int[] getEdges() {
    return getOrDefault(edges());
  }

  /** The weight of each coefficient in every measure, where 0 exempts it. */
  default DoubleArrayParam measureWeights() {
    return new DoubleArrayParam(
        this,
        "measureWeights",
        "the weight of each coefficient in every measure, where 0 exempts it");
  }

  /** Returns the value of {@link #measureWeights()}. */
  default double[] getMeasureWeights() {
    return getOrDefault(measureWeights());
  }

  /** One lower bound for all coefficients, or one for each. */
  default DoubleArrayParam lowerBounds() {
    return new DoubleArrayParam(
        this, "lowerBounds", "one lower bound for all coefficients, or one for each");
  }

  /** Returns the value of {@link #lowerBounds()}. */
  default double[] getLowerBounds() {
    return getOrDefault(lowerBounds());
  }

  /** One upper bound for all coefficients, or one for each. */
  default DoubleArrayParam upperBounds() {
    return new DoubleArrayParam(
        this, "upperBounds", "one upper bound for all coefficients, or one for each");
  }

  /** Returns the value of {@link #upperBounds()}. */
  default double[] getUpperBounds() {
    return getOrDefault(upperBounds());
  }

  /** The value that the coefficients must sum to. */
  default DoubleParam coefficientSum() {
    return new DoubleParam(this, "coefficientSum", "the value that the coefficients must sum to");
  }

  /** Returns the value of {@link #coefficientSum()}. */
  default double getCoefficientSum() {
    return (double) getOrDefault(coefficientSum());
  }

  /** Whether to fit an intercept. */
  default BooleanParam fitIntercept() {
    return new BooleanParam(this, "fitIntercept", "whether to fit an intercept");
  }

  /** Returns the value of {@link #fitIntercept()}. */
  default boolean getFitIntercept() {
    return (boolean) getOrDefault(fitIntercept());
  }

  /** Whether the measures read standardised coefficients. */
  default BooleanParam standardization() {
    return new BooleanParam(
        this, "standardization", "whether the measures read standardised coefficients");
  }

  /** Returns the value of {@link #standardization()}. */
  default boolean getStandardization() {
    return (boolean) getOrDefault(standardization());
  }

  /** The relative duality gap to reach. */
  default DoubleParam tol() {
    return new DoubleParam(
        this,
        "tol",
        "the relative duality gap to reach",
        ParamValidators.inRange(0, 1, false, false));
  }

  /** Returns the value of {@link #tol()}. */
  default double getTol() {
    return (double) getOrDefault(tol());
  }

  /** The most inner steps to take. */
  default IntParam maxIter() {
    return new IntParam(this, "maxIter", "the most inner steps to take", ParamValidators.gtEq(0));
  }

  /** Returns the value of {@link #maxIter()}. */
  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  /** The depth of the tree that sums over partitions. */
  default IntParam aggregationDepth() {
    return new IntParam(
        this,
        "aggregationDepth",
        "the depth of the tree that sums over partitions",
        ParamValidators.gtEq(2));
  }

  /** Returns the value of {@link #aggregationDepth()}. */
  default int getAggregationDepth() {
    return (int) getOrDefault(aggregationDepth());
  }

  /** The storage level of the cached rows. */
  default Param<String> intermediateStorageLevel() {
    return new Param<>(this, "intermediateStorageLevel", "the storage level of the cached rows");
  }

  /** Returns the value of {@link #intermediateStorageLevel()}. */
  default String getIntermediateStorageLevel() {
    return getOrDefault(intermediateStorageLevel());
  }
}
