package io.smal.spark;

import org.apache.spark.ml.param.Param;

/**
 * The further output columns of a classifier. An empty name leaves a column out.
 *
 * @param <T> the stage's own type
 */
public interface SmalClassifierParams<T extends SmalClassifierParams<T>> extends SmalParams<T> {
  /** The column to write the vector (-score, score) to. */
  default Param<String> rawPredictionCol() {
    return new Param<>(
        this, "rawPredictionCol", "the column to write the vector (-score, score) to");
  }

  /** Returns the value of {@link #rawPredictionCol()}. */
  default String getRawPredictionCol() {
    return getOrDefault(rawPredictionCol());
  }

  /** Sets {@link #rawPredictionCol()}. */
  default T setRawPredictionCol(String value) {
    return setParam(rawPredictionCol(), value);
  }

  /** The column to write the two probabilities to, under the logistic loss. */
  default Param<String> probabilityCol() {
    return new Param<>(
        this,
        "probabilityCol",
        "the column to write the two probabilities to, under the logistic loss");
  }

  /** Returns the value of {@link #probabilityCol()}. */
  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  /** Sets {@link #probabilityCol()}. */
  default T setProbabilityCol(String value) {
    return setParam(probabilityCol(), value);
  }
}
