package io.smal.internal.model.loss;

import io.smal.ConvexFunction;
import io.smal.Operator;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that fits, paths and predictions need to know of a loss. Scores and slopes are indexed by
 * output and then by row, and scores include the offsets.
 */
public interface Family {
  /** What scores can predict, which decides the metrics that judge them. */
  enum Predicted {
    NUMBER,
    ONE_OF_TWO_CLASSES,
    ONE_OF_MANY_CLASSES,
    HAZARD
  }

  /** Returns the weighted mean loss. Each output reads its own copy of the operator's variables. */
  ConvexFunction mean(Operator scores, Observations rows);

  /** Returns the best intercept of each output, where all coefficients are zero. */
  double[] bestIntercepts(Observations rows);

  /** Returns a subgradient of the mean loss in the scores. */
  double[][] slopes(Observations rows, double[][] scores);

  /** Returns what the scores predict, given whether the targets are two classes. */
  Predicted predicted(boolean twoClasses);

  /** Returns whether the loss is that of a likelihood. */
  default boolean hasDeviance(boolean twoClasses) {
    return true;
  }

  /** Returns the mean deviance of a likelihood, or NaN where these rows leave it undefined. */
  default double deviance(double[][] scores, Observations rows) {
    return 2 * mean(scores, rows);
  }

  /**
   * Returns the names of the scores to fit, or nothing for just one. It refuses unsuitable data.
   */
  default List<String> outputs(DataSet data) {
    requireNoEvents(data);
    int count = data.responses().size();
    List<String> names = data.schema().targets();
    if (count <= 1) {
      return List.of();
    }
    return names.size() == count
        ? names
        : IntStream.range(0, count).mapToObj(k -> "y" + k).toList();
  }

  static void requireNoEvents(DataSet data) {
    Require.that(!data.hasEvents(), "events need the cox loss, as Loss.cox() gives");
  }

  /** Returns how many of so many scores the loss can tell apart. Only those have an intercept. */
  default int distinctOutputs(int outputs) {
    return outputs;
  }

  /** Returns the intercepts to report, out of those that give the same loss. */
  default double[] reported(double[] intercepts) {
    return intercepts;
  }

  /**
   * Returns whether an intercept can change the loss. If not, one is fitted only to fix the level.
   */
  default boolean hasIntercept() {
    return true;
  }

  /** Returns what a score predicts. */
  default double prediction(double score) {
    return score;
  }

  /** Returns whether that differs from the score. */
  default boolean hasLink() {
    return prediction(0) != 0;
  }

  /** Returns the kinds of row that folds share out evenly. */
  default Strata strata(Observations rows) {
    return Strata.of(rows.data(), rows.classes());
  }

  /** Returns the weighted mean loss of scores that are known. */
  default double mean(double[][] scores, Observations rows) {

    return mean(Operator.identity(scores[0].length), rows).value(Vectors.joined(scores));
  }
}
