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
  private final double[] scores;

  Predictions(Model model, DataSet data, double[] scores) {
    this.model = model;
    this.data = data;
    this.scores = scores;
  }

  /** Returns each row's score, which for a regression is its predicted value. */
  public double[] scores() {
    return scores.clone();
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
      Comparison comparison = compare();
      for (Metric metric : Metric.values()) {
        metrics.put(metric, comparison.value(metric));
      }
      metrics.values().removeIf(value -> value.isNaN());
    }
    return Collections.unmodifiableMap(metrics);
  }

  /** Returns one metric, or NaN where it is not defined, as the AUC of a single class is not. */
  public double metric(Metric metric) {
    return compare().value(metric);
  }

  private Comparison compare() {
    Optional<Classes> classes = model.classes();
    double[] targets =
        classes.isPresent() ? classes.get().targets(data) : data.response().numbers();
    return new Comparison(model, scores, targets, data.weights());
  }
}
