package io.smal.internal.model.loss;

import io.smal.ConvexFunction;
import io.smal.Operator;
import io.smal.PartialLikelihood;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.List;

/** Times to an event, whose hazard is in proportion to {@code exp(s)}. */
public record CoxFamily(boolean efron) implements Family {
  @Override
  public List<String> outputs(DataSet data) {
    data.response().numbers();
    Require.that(
        hasEvent(data),
        "the cox loss needs an event, but every time"
            + (data.hasWeights() ? " of positive weight" : "")
            + " is censored");
    return List.of();
  }

  private static boolean hasEvent(DataSet data) {
    boolean[] events = data.events();
    return Vectors.mean(data.weights(), i -> events[i] ? 1 : 0) > 0;
  }

  @Override
  public boolean hasIntercept() {
    return false;
  }

  @Override
  public double[] reported(double[] intercepts) {
    return new double[1];
  }

  @Override
  public ConvexFunction mean(Operator scores, Observations rows) {
    return likelihood(rows.data()).of(scores).times(rows.inverseWeight());
  }

  /** Without two rows at risk of an event, the loss says nothing of the scores. */
  @Override
  public double mean(double[][] scores, Observations rows) {
    PartialLikelihood loss = likelihood(rows.data());
    return loss.rowsAtRisk() < 2 ? Double.NaN : rows.inverseWeight() * loss.value(scores[0]);
  }

  @Override
  public double deviance(double[][] scores, Observations rows) {
    PartialLikelihood loss = likelihood(rows.data());
    return loss.rowsAtRisk() < 2 ? Double.NaN : rows.inverseWeight() * loss.deviance(scores[0]);
  }

  private PartialLikelihood likelihood(DataSet data) {
    double[] times = data.response().numbers();
    return efron
        ? PartialLikelihood.efron(times, data.events(), data.weights())
        : PartialLikelihood.breslow(times, data.events(), data.weights());
  }

  /** Returns the shift that makes the events' mean score zero. */
  @Override
  public double[] bestIntercepts(Observations rows) {
    double[] offsets = rows.data().offsets();
    double[] weights = rows.data().weights();
    boolean[] events = rows.data().events();
    Arrays.setAll(weights, i -> events[i] ? weights[i] : 0);
    return new double[] {-Vectors.mean(weights, i -> offsets[i])};
  }

  @Override
  public double[][] slopes(Observations rows, double[][] scores) {
    double factor = rows.inverseWeight();
    double[] slopes = likelihood(rows.data()).slopes(scores[0]);
    return new double[][] {Arrays.stream(slopes).map(slope -> factor * slope).toArray()};
  }

  @Override
  public double prediction(double score) {
    return Math.exp(score);
  }

  @Override
  public Strata strata(Observations rows) {
    return Strata.balancing(rows.data().events(), rows.data().weights());
  }

  @Override
  public Predicted predicted(boolean twoClasses) {
    return Predicted.HAZARD;
  }
}
