package io.smal.model;

import io.smal.data.DataSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A model's scores for the rows of a data set, and what follows from them. */
public final class Predictions {
  private final Model model;
  private final DataSet data;
  private final Family family;
  private final double[] scores;

  /** Takes the scores without the offsets. */
  Predictions(Model model, DataSet data, double[] scores) {
    if (model.schema().offset().isPresent() && !data.hasOffsets()) {
      throw new IllegalArgumentException(
          "the model was fitted with offsets, but the data set has none");
    }
    this.model = model;
    this.data = data;
    this.family = model.loss().orElse(Loss.squared()).family();
    this.scores = data.hasOffsets() ? Vectors.sum(scores, data.offsets()) : scores;
  }

  /**
   * Returns each row's score, its offset included. Under a loss of the residual it is the predicted
   * value.
   */
  public double[] scores() {
    return scores.clone();
  }

  /**
   * Returns each row's predicted value: {@code exp(score)} under the Poisson loss, and otherwise
   * the score.
   */
  public double[] values() {
    return Arrays.stream(scores).map(family::prediction).toArray();
  }

  /** Returns whether {@link #values()} differ from the scores. */
  public boolean hasLink() {
    return family.prediction(0) != 0;
  }

  /** Returns whether the model is a classifier. */
  public boolean hasLabels() {
    return model.classes().isPresent();
  }

  /**
   * Returns each row's predicted label.
   *
   * @throws IllegalStateException if the model is no classifier
   */
  public List<String> labels() {
    Classes classes =
        model.classes().orElseThrow(() -> new IllegalStateException("a regression has no labels"));
    return Arrays.stream(scores).mapToObj(classes::label).toList();
  }

  /** Returns whether the model is logistic. */
  public boolean hasProbabilities() {
    return model.loss().equals(Optional.of(Loss.logistic()));
  }

  /**
   * Returns each row's probability of the positive class.
   *
   * @throws IllegalStateException if the model is not logistic
   */
  public double[] probabilities() {
    if (!hasProbabilities()) {
      throw new IllegalStateException("only a logistic model gives probabilities");
    }
    return Arrays.stream(scores).map(Loss::sigmoid).toArray();
  }

  /**
   * Returns every metric that is defined for this model and these rows: none without a response.
   */
  public Map<Metric, Double> metrics() {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    if (data.hasResponse()) {

      for (Metric metric : Metric.values()) {
        metrics.put(metric, metric(metric));
      }
      metrics.values().removeIf(value -> value.isNaN());
    }
    return Collections.unmodifiableMap(metrics);
  }

  /** Returns one metric, or NaN where it is not defined, as the AUC of a single class is not. */
  public double metric(Metric metric) {
    Observations rows = new Observations(data, model.classes(), List.of());
    double[][] all = {scores};
    if (metric == Metric.LOSS) {
      boolean known = model.loss().filter(loss -> hasLabels() || !loss.needsClasses()).isPresent();
      return known ? family.mean(all, rows) : Double.NaN;
    }
    return family.suits(metric, hasLabels()) ? family.metric(metric, rows, all) : Double.NaN;
  }
}
