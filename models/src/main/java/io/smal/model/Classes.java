package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.loss.Labels;
import io.smal.internal.model.loss.TwoClasses;
import java.util.List;
import java.util.Optional;

/**
 * How a classifier turns scores into labels.
 *
 * @param negative the label of y = -1
 * @param positive the label of y = 1, predicted for a score strictly above the threshold
 * @param rest which of the two, if either, stands for all labels but the other
 * @param threshold zero, unless it was set on held-out rows
 */
public record Classes(String negative, String positive, Rest rest, double threshold) {
  /** The side that gathers several labels, when one class is told from all the rest. */
  public enum Rest {
    /** There are just two labels. */
    NONE,
    /** Any label but the positive one is negative. */
    NEGATIVE,
    /** Any label but the negative one is positive. */
    POSITIVE
  }

  /** Checks that the labels differ and that the threshold is finite. */
  public Classes {
    negative = Response.canonical(negative);
    positive = Response.canonical(positive);
    Require.that(!negative.equals(positive), "both classes are named '" + positive + "'");
    Require.finite("the threshold", threshold);
  }

  /** Returns two classes that part at a score of zero. */
  public static Classes of(String negative, String positive) {
    return new Classes(negative, positive, Rest.NONE, 0);
  }

  /** Finds the classes in data. Unless one is named, the later of two labels is positive. */
  static Classes find(DataSet data, Optional<String> positive) {
    List<String> labels = Labels.of(data);
    if (positive.isEmpty()) {
      Require.that(
          labels.size() == 2,
          "the response has "
              + labels.size()
              + " classes"
              + Labels.list(labels)
              + "; name the positive one, as positive(label) does, or fit them all with Loss.multinomial()");
      return of(labels.get(0), labels.get(1));
    }
    String label = Response.canonical(positive.get());
    int index = labels.indexOf(label);
    Require.that(
        index >= 0,
        "the response has no class '" + label + "' among its labels" + Labels.list(labels));
    return labels.size() == 2
        ? of(labels.get(1 - index), label)
        : new Classes("not " + label, label, Rest.NEGATIVE, 0);
  }

  /** Finds the classes in data, with the given one negative. */
  static Classes against(DataSet data, String negative) {
    Classes singled = find(data, Optional.of(negative));
    String others = singled.negative;
    return new Classes(negative, others, singled.rest == Rest.NONE ? Rest.NONE : Rest.POSITIVE, 0);
  }

  /** Returns these classes parting at another score. */
  public Classes withThreshold(double threshold) {
    return new Classes(negative, positive, rest, threshold);
  }

  /** Returns the label predicted for a score. */
  public String label(double score) {
    return score > threshold ? positive : negative;
  }

  TwoClasses sides() {
    return new TwoClasses(
        negative,
        positive,
        switch (rest) {
          case NONE -> Optional.empty();
          case NEGATIVE -> Optional.of(negative);
          case POSITIVE -> Optional.of(positive);
        });
  }

  double[] targets(DataSet data) {
    return sides().targets(data);
  }
}
