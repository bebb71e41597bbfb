package io.smal.model;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.loss.CoxFamily;
import io.smal.internal.model.loss.Family;
import io.smal.internal.model.loss.MultinomialFamily;
import io.smal.internal.model.loss.Observations;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A model's scores for the rows of a data set, and what follows from them. */
public final class Predictions {
  private final Model model;
  private final DataSet data;
  private final Family family;
  private final List<String> outputs;
  private final double[][] scores;

  /** Takes each output's scores, without the offsets. */
  Predictions(Model model, DataSet data, double[]... scores) {
    if (model.schema().offset().isPresent() && !data.hasOffsets()) {
      throw new IllegalArgumentException(
          "the model was fitted with offsets, but the data set has none");
    }
    this.model = model;
    this.data = data;
    this.family = model.loss().orElse(Loss.squared()).family();
    this.outputs = model instanceof LinearModel linear ? linear.outputs() : List.of();
    this.scores =
        data.hasOffsets()
            ? Arrays.stream(scores)
                .map(each -> Vectors.sum(each, data.offsets()))
                .toArray(double[][]::new)
            : scores;
  }

  /**
   * Returns the model's classes or targets, or none if it has a single score. With several, the
   * methods that take no output throw an {@link IllegalStateException}, but for the labels and the
   * metrics.
   */
  public List<String> outputs() {
    return outputs;
  }

  private int single() {
    if (!outputs.isEmpty()) {
      throw new IllegalStateException("the model has several outputs; choose one by its index");
    }
    return 0;
  }

  /**
   * Returns each row's score, its offset included. Under a loss of the residual it is the predicted
   * value.
   */
  public double[] scores() {
    return scores(single());
  }

  /** As {@link #scores()}, for one output. */
  public double[] scores(int output) {
    return scores[output].clone();
  }

  /**
   * Returns each row's predicted value: {@code exp(score)} under the Poisson loss, which under
   * Cox's is the relative hazard, and otherwise the score.
   */
  public double[] values() {
    return values(single());
  }

  /** As {@link #values()}, for one output. */
  public double[] values(int output) {
    return Arrays.stream(scores[output]).map(family::prediction).toArray();
  }

  /** Returns whether {@link #values()} differ from the scores. */
  public boolean hasLink() {
    return family.hasLink();
  }

  /** Returns whether the model is a classifier. */
  public boolean hasLabels() {
    return model.classes().isPresent() || isMultinomial();
  }

  private boolean isMultinomial() {
    return family instanceof MultinomialFamily;
  }

  /**
   * Returns each row's predicted label.
   *
   * @throws IllegalStateException if the model is no classifier
   */
  public List<String> labels() {
    if (isMultinomial()) {
      return IntStream.range(0, data.rows())
          .mapToObj(i -> outputs.get(MultinomialFamily.likeliest(scores, i)))
          .toList();
    }
    Classes classes =
        model.classes().orElseThrow(() -> new IllegalStateException("a regression has no labels"));
    return Arrays.stream(scores[0]).mapToObj(classes::label).toList();
  }

  /** Returns whether the model is logistic or multinomial. */
  public boolean hasProbabilities() {
    return model.loss().equals(Optional.of(Loss.logistic())) || isMultinomial();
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
    return Arrays.stream(scores[single()]).map(Loss::sigmoid).toArray();
  }

  /**
   * Returns, for each class among the outputs, each row's probability of it.
   *
   * @throws IllegalStateException if the model is not multinomial
   */
  public double[][] classProbabilities() {
    if (!isMultinomial()) {
      throw new IllegalStateException("only a multinomial model gives each class a probability");
    }
    return MultinomialFamily.probabilities(scores);
  }

  /**
   * Returns every metric that is defined for this model and these rows: none without a response.
   */
  public Map<Metric, Double> metrics() {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    if (data.hasResponse() && (data.hasEvents() || !(family instanceof CoxFamily))) {

      for (Metric metric : Metric.values()) {
        metrics.put(metric, metric(metric));
      }
      metrics.values().removeIf(value -> value.isNaN());
    }
    return Collections.unmodifiableMap(metrics);
  }

  /** Returns one metric, or NaN where it is not defined, as the AUC of a single class is not. */
  public double metric(Metric metric) {
    Observations rows = new Observations(data, model.classes().map(Classes::sides), outputs);
    if (metric == Metric.LOSS) {
      boolean known = model.loss().filter(loss -> hasLabels() || !loss.needsClasses()).isPresent();
      return known ? family.mean(scores, rows) : Double.NaN;
    }
    double threshold = model.classes().map(Classes::threshold).orElse(0.0);
    return Metrics.suits(metric, family, hasLabels())
        ? Metrics.of(metric, family, rows, scores, threshold)
        : Double.NaN;
  }
}
