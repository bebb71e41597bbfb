package io.smal.internal.model.loss;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;

/**
 * Rows as a model reads them.
 *
 * @param classes the two classes of a binary classifier
 * @param outputs the name of each score where a row has several, and otherwise nothing
 */
public record Observations(DataSet data, Optional<TwoClasses> classes, List<String> outputs) {
  /** Returns how many scores a row has. */
  public int scores() {
    return Math.max(1, outputs.size());
  }

  /** Returns the numbers of each response, which for two classes are 1 and -1. */
  public double[][] targets() {
    if (outputs.isEmpty()) {
      return new double[][] {
        classes.isPresent() ? classes.get().targets(data) : data.response().numbers()
      };
    }
    Require.count(data.responses().size(), "responses", outputs.size(), "targets of the model");
    return data.responses().stream().map(Response::numbers).toArray(double[][]::new);
  }

  /** Returns each row's class among the outputs. A row without weight may have another label. */
  public int[] labels() {
    Response response = data.response();
    double[] weights = data.weights();
    int[] labels = new int[weights.length];
    Arrays.fill(labels, -1);
    for (int k = 0; k < outputs.size(); k++) {
      boolean[] matches = response.matches(outputs.get(k));
      for (int i = 0; i < labels.length; i++) {
        labels[i] = matches[i] ? k : labels[i];
      }
    }
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] < 0 && weights[i] > 0) {
        throw new IllegalArgumentException(
            "data row "
                + (i + 1)
                + " has the label '"
                + response.label(i)
                + "', which is none of the model's classes"
                + Labels.list(outputs));
      }
      labels[i] = Math.max(0, labels[i]);
    }
    return labels;
  }

  /**
   * Returns the slopes of the mean of a loss, given one row's slope at its target and its score.
   */
  double[][] slopes(double[][] scores, DoubleBinaryOperator slope) {
    double[][] targets = targets();
    double[] weights = data.weights();
    double factor = inverseWeight();
    double[][] slopes = new double[scores.length][weights.length];
    for (int k = 0; k < slopes.length; k++) {
      for (int i = 0; i < weights.length; i++) {
        slopes[k][i] =
            weights[i] > 0
                ? factor * weights[i] * slope.applyAsDouble(targets[k][i], scores[k][i])
                : 0;
      }
    }
    return slopes;
  }

  /** Returns the factor that makes a weighted sum a mean. */
  public double inverseWeight() {
    return 1 / Arrays.stream(data.weights()).sum();
  }
}
