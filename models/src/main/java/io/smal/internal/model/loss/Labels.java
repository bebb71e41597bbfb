package io.smal.internal.model.loss;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.List;

/** The distinct labels of a response. */
public final class Labels {
  private static final int MOST_LISTED = 8;

  private Labels() {}

  /** Returns those of the rows that have weight, which must be at least two. */
  public static List<String> of(DataSet data) {
    double[] weights = data.weights();
    int[] counted = Vectors.where(weights.length, i -> weights[i] > 0);
    List<String> labels = data.response().selectRows(counted).classes();
    Require.that(
        labels.size() > 1,
        "a classifier needs two classes, but every row"
            + (counted.length < weights.length ? " of positive weight" : "")
            + " is '"
            + labels.get(0)
            + "'");
    return labels;
  }

  /** Returns the first few, for a message. */
  public static String list(List<String> labels) {
    List<String> shown = labels.subList(0, Math.min(labels.size(), MOST_LISTED));
    return " ('" + String.join("', '", shown) + (shown.size() < labels.size() ? "', ...)" : "')");
  }
}
