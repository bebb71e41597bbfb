package io.smal.internal.model.loss;

import io.smal.data.DataSet;
import io.smal.data.Response;
import java.util.List;
import java.util.Optional;

/**
 * The labels of y = -1 and y = 1.
 *
 * @param rest the one of the two, if either, that stands for all labels but the other
 */
public record TwoClasses(String negative, String positive, Optional<String> rest) {
  /** Returns 1 or -1 for each row. A row that has weight must be of one of the classes. */
  public double[] targets(DataSet data) {
    Response response = data.response();
    boolean[] positives = response.matches(positive);
    boolean[] negatives = response.matches(negative);
    boolean restIsPositive = rest.equals(Optional.of(positive));
    double[] weights = data.weights();
    double[] targets = new double[weights.length];
    for (int i = 0; i < targets.length; i++) {
      if (rest.isEmpty() && weights[i] > 0 && !positives[i] && !negatives[i]) {
        throw new IllegalArgumentException(
            "data row "
                + (i + 1)
                + " has the label '"
                + response.label(i)
                + "', which is neither of the model's classes"
                + Labels.list(List.of(negative, positive)));
      }
      targets[i] = (restIsPositive ? !negatives[i] : positives[i]) ? 1 : -1;
    }
    return targets;
  }
}
