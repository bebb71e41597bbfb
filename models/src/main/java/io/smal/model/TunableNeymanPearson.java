package io.smal.model;

import io.smal.RetainedData;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A Neyman-Pearson classifier over the values of its budgets and penalties. */
record TunableNeymanPearson(NeymanPearson estimator, List<Sweep> sweeps)
    implements Tunable<NeymanPearson.Result> {
  /** Error rates move in steps, so a finer range than these would tell no more. */
  private static final int POINTS_ALONE = 20;

  private static final int POINTS_IN_GRID = 5;

  @Override
  public <T> T retaining(DataSet data, Function<Tunable<NeymanPearson.Result>, T> search) {
    try (RetainedData retained = estimator.options.solver.retain(data.features())) {
      return search.apply(new TunableNeymanPearson(estimator.solver(retained.solver()), sweeps));
    }
  }

  @Override
  public Classes classes(DataSet data) {
    return estimator.classes(data);
  }

  /** A delta's guarantee holds only if nothing was chosen by the rows that set the threshold. */
  @Override
  public DataSet forChoosing(DataSet data) {
    double[] weights = data.weights();
    Arrays.stream(estimator.thresholdRows(data)).forEach(row -> weights[row] = 0);
    return data.withWeights(weights);
  }

  /** Takes each range from the classifier in which both classes count alike. */
  @Override
  public Ranges ranges(DataSet data) {
    Classes classes = classes(data);
    double[] targets = classes.targets(data);
    double[] weights = data.weights();
    double positiveShare = Vectors.mean(weights, i -> targets[i] > 0 ? 1 : 0);
    Arrays.setAll(weights, i -> weights[i] / (targets[i] > 0 ? positiveShare : 1 - positiveShare));
    Training balanced =
        Regression.of(estimator.loss())
            .with(estimator.options)
            .training(data.withWeights(weights), Optional.of(classes));
    int points = sweeps.size() == 1 ? POINTS_ALONE : POINTS_IN_GRID;
    Grid grid =
        Grid.find(
            balanced,
            sweeps.stream()
                .map(sweep -> sweep.points(sweep.givenPoints().orElse(points)))
                .toList());
    return new Ranges(grid.axes(), grid.work());
  }

  @Override
  public NeymanPearson.Result fit(DataSet data, List<Double> values) {
    return at(values).fit(data);
  }

  @Override
  public Model trial(DataSet data, List<Double> values) {
    return at(values).withoutDelta().fit(data).model();
  }

  private NeymanPearson at(List<Double> values) {
    Options options = estimator.options;
    for (int k = 0; k < sweeps.size(); k++) {
      options = options.plus(sweeps.get(k).at(values.get(k)));
    }
    return estimator.with(options);
  }

  @Override
  public Model model(NeymanPearson.Result fit) {
    return fit.model();
  }

  @Override
  public Choice.Criterion criterion() {
    return new Choice.Criterion("np_error", false);
  }

  /**
   * Returns the other class's error, plus the protected class's excess over alpha as a share of
   * alpha. The excess is that of the mean, as one fold has too few rows to show a small rate.
   */
  @Override
  public Estimate score(Map<Metric, Estimate> metrics) {
    Estimate guarded = metrics.getOrDefault(Metric.FALSE_POSITIVE_RATE, Estimate.NONE);
    Estimate other = metrics.getOrDefault(Metric.FALSE_NEGATIVE_RATE, Estimate.NONE);
    double alpha = estimator.alpha();
    if (guarded.mean() <= alpha) {
      return other;
    }
    return new Estimate(
        other.mean() + (guarded.mean() - alpha) / alpha,
        Math.hypot(other.standardError(), guarded.standardError() / alpha));
  }
}
