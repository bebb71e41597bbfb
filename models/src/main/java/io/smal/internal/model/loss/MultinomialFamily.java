package io.smal.internal.model.loss;

import io.smal.ConvexFunction;
import io.smal.Losses;
import io.smal.Operator;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import java.util.Arrays;
import java.util.List;

/** Classes that each have a score, and a probability in proportion to its exponential. */
public record MultinomialFamily() implements Family {
  /** More classes than this are taken for a numeric response that was mistaken for labels. */
  private static final int MOST_CLASSES = 1000;

  @Override
  public List<String> outputs(DataSet data) {
    Family.requireNoEvents(data);
    List<String> classes = Labels.of(data);
    Require.that(
        classes.size() <= MOST_CLASSES,
        "the response has "
            + classes.size()
            + " classes, and at most "
            + MOST_CLASSES
            + " can be fitted");
    return classes;
  }

  /** A shift that all the classes share changes nothing, so the last is measured from zero. */
  @Override
  public int distinctOutputs(int outputs) {
    return outputs - 1;
  }

  /** As glmnet does, it makes them sum to zero. */
  @Override
  public double[] reported(double[] intercepts) {
    double mean = Arrays.stream(intercepts).average().orElseThrow();
    return Arrays.stream(intercepts).map(intercept -> intercept - mean).toArray();
  }

  @Override
  public ConvexFunction mean(Operator scores, Observations rows) {
    return Losses.multinomial(scores, rows.data().weights(), rows.labels(), rows.scores())
        .times(rows.inverseWeight());
  }

  @Override
  public double[] bestIntercepts(Observations rows) {
    double[] weights = rows.data().weights();
    int[] labels = rows.labels();
    double[] totals = new double[rows.scores()];
    for (int i = 0; i < labels.length; i++) {
      totals[labels[i]] += weights[i];
    }
    return Arrays.stream(totals)
        .map(total -> Math.log(total / totals[totals.length - 1]))
        .toArray();
  }

  @Override
  public double[][] slopes(Observations rows, double[][] scores) {
    double[] weights = rows.data().weights();
    int[] labels = rows.labels();
    double factor = rows.inverseWeight();
    double[][] slopes = probabilities(scores);
    for (int i = 0; i < labels.length; i++) {
      slopes[labels[i]][i] -= 1;
      for (double[] ofClass : slopes) {
        ofClass[i] *= factor * weights[i];
      }
    }
    return slopes;
  }

  public static double[][] probabilities(double[][] scores) {
    double[][] shares = new double[scores.length][scores[0].length];
    for (int i = 0; i < scores[0].length; i++) {
      double top = scores[likeliest(scores, i)][i];
      double sum = 0;
      for (int k = 0; k < scores.length; k++) {
        shares[k][i] = Math.exp(scores[k][i] - top);
        sum += shares[k][i];
      }
      for (double[] ofClass : shares) {
        ofClass[i] /= sum;
      }
    }
    return shares;
  }

  /** Returns the class with a row's highest score, and the first of those that tie. */
  public static int likeliest(double[][] scores, int row) {
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k][row] > scores[best][row] ? k : best;
    }
    return best;
  }

  @Override
  public Strata strata(Observations rows) {
    return new Strata(rows.outputs(), rows.labels());
  }

  @Override
  public Predicted predicted(boolean twoClasses) {
    return Predicted.ONE_OF_MANY_CLASSES;
  }
}
