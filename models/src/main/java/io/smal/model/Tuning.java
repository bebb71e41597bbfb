package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.loss.Strata;
import io.smal.internal.model.validation.FoldScores;
import io.smal.matrix.Matrix;
import io.smal.model.Tunable.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Cross-validates a Neyman-Pearson or a kernel classifier, as {@link CrossValidation} does a
 * regression. With nothing to vary, it estimates how the one classifier does on new rows. Each
 * method returns a changed copy.
 *
 * @param <R> the result of a fit
 */
public final class Tuning<R> {
  /**
   * One point of the search.
   *
   * @param <R> the result of a fit
   * @param values the value of each sweep, or C and p
   * @param score the held-out score, or NaN if some fold gave none
   * @param standardError the standard error of the score, or NaN with fewer than two folds
   * @param metrics the mean over the folds of each held-out metric
   * @param fit the fit to all the rows at these values
   * @param model that fit's model
   */
  public record Candidate<R>(
      List<Double> values,
      double score,
      double standardError,
      Map<Metric, Double> metrics,
      R fit,
      Model model)
      implements Choice.Trial {}

  private final Tunable<R> subject;
  private final Folds folds;
  private final Optional<Metric> metric;

  private Tuning(Tunable<R> subject, Folds folds, Optional<Metric> metric) {
    this.subject = subject;
    this.folds = folds;
    this.metric = metric;
  }

  /**
   * Returns the search over at most two sweeps. The default score, {@code np_error}, is the other
   * class's error rate, plus the protected class's excess over alpha as a share of alpha. Rows that
   * a delta holds out are in no fold, so its guarantee holds for the chosen classifier.
   */
  public static Tuning<NeymanPearson.Result> of(NeymanPearson estimator, List<Sweep> sweeps) {
    Require.that(sweeps.size() <= 2, "at most two measures may vary, not " + sweeps.size());
    return of(new TunableNeymanPearson(estimator, List.copyOf(sweeps)));
  }

  /**
   * Returns the search over all pairs of C and p. The default score is the accuracy.
   *
   * @param precomputed as for {@link MultipleKernel#fit}
   */
  public static Tuning<KernelModel> of(
      MultipleKernel estimator, double[] costs, double[] norms, Matrix... precomputed) {
    Require.that(costs.length > 0 && norms.length > 0, "C and p each need at least one value");
    Arrays.stream(costs).forEach(cost -> Require.positive("C", cost));
    Arrays.stream(norms).forEach(p -> Require.value(p >= 1, "p", "at least 1", p));
    return of(new TunableKernels(estimator, costs.clone(), norms.clone(), List.of(precomputed)));
  }

  private static <R> Tuning<R> of(Tunable<R> subject) {
    return new Tuning<>(subject, Folds.random(), Optional.empty());
  }

  /** Sets how the rows are divided. The default is ten folds at random. */
  public Tuning<R> folds(Folds folds) {
    return new Tuning<>(subject, folds, metric);
  }

  /** Sets what is measured on the held-out rows. */
  public Tuning<R> scoredBy(Metric metric) {
    Require.that(
        metric == Metric.LOSS || Comparison.knows(metric, true),
        metric + " cannot score a classifier");
    return new Tuning<>(subject, folds, Optional.of(metric));
  }

  /** Runs the search. */
  public Choice<Candidate<R>> fit(DataSet data) {
    return fit(data, progress -> {});
  }

  /** As {@link #fit(DataSet)}, telling a listener of each finished fit. */
  public Choice<Candidate<R>> fit(DataSet data, Consumer<SweepProgress> listener) {
    return subject.retaining(
        data, sharing -> new Tuning<>(sharing, folds, metric).choose(data, listener));
  }

  private Choice<Candidate<R>> choose(DataSet data, Consumer<SweepProgress> listener) {
    long start = System.nanoTime();
    Classes classes = subject.classes(data);
    DataSet visible = withTwoLabels(subject.forChoosing(data), classes);
    List<Fold> dealt = folds.deal(visible, Strata.of(visible, Optional.of(classes.sides())));
    Tunable.Ranges ranges = subject.ranges(visible);
    List<List<Double>> points = combinations(ranges.axes());
    Tally tally = new Tally(listener);
    tally.expect(points.size() * (dealt.size() + 1), ranges.work());

    // The fits to all the rows come first, so that an interruption finds its choice fitted.
    List<R> fits = new ArrayList<>();
    while (fits.size() < points.size() && !tally.interrupted()) {
      R fit = subject.fit(data, points.get(fits.size()));
      fits.add(fit);
      tally.add(subject.model(fit).summary());
    }
    Map<Metric, FoldScores> scores = new EnumMap<>(Metric.class);
    int finished = 0;
    while (finished < dealt.size() && score(dealt.get(finished), visible, points, tally, scores)) {
      finished++;
    }

    List<Candidate<R>> candidates = new ArrayList<>();
    for (int k = 0; k < fits.size(); k++) {
      candidates.add(candidate(points.get(k), fits.get(k), scores, k));
    }
    List<Note> notes =
        Note.merged(candidates.stream().flatMap(each -> each.model.summary().notes().stream()));
    return new Choice<>(
        metric.map(Choice.Criterion::of).orElseGet(subject::criterion),
        finished,
        candidates,
        new Choice.Outcome(tally.status(), tally.proof(), notes, tally.work().since(start)));
  }

  /** Gathers the labels of one side, as a fold's training rows may lack some of them. */
  private static DataSet withTwoLabels(DataSet data, Classes classes) {
    String[] labels =
        Arrays.stream(classes.targets(data))
            .mapToObj(y -> y > 0 ? classes.positive() : classes.negative())
            .toArray(String[]::new);
    return data.withResponse(Response.of(labels));
  }

  /** Returns each way to take a value from every axis. The last axis varies fastest. */
  private static List<List<Double>> combinations(List<double[]> axes) {
    Stream<List<Double>> points = Stream.of(List.of());
    for (double[] axis : axes) {
      points =
          points.flatMap(
              head ->
                  Arrays.stream(axis)
                      .mapToObj(value -> Stream.concat(head.stream(), Stream.of(value)).toList()));
    }
    return points.toList();
  }

  /** Adds a fold's metrics at every point, and returns whether it got that far. */
  private boolean score(
      Fold fold,
      DataSet data,
      List<List<Double>> points,
      Tally tally,
      Map<Metric, FoldScores> scores) {
    double[] all = data.weights();
    double[] weights = new double[all.length];
    Arrays.stream(fold.training()).forEach(row -> weights[row] = all[row]);
    DataSet training = data.withWeights(weights);
    List<Map<Metric, Double>> metrics = new ArrayList<>();
    while (metrics.size() < points.size() && !tally.interrupted()) {
      Model model = subject.trial(training, points.get(metrics.size()));
      tally.add(model.summary());
      metrics.add(
          switch (model.summary().status()) {
            case INFEASIBLE, UNBOUNDED, INTERRUPTED -> Map.of();
            case OPTIMAL, LIMIT_REACHED, STALLED ->
                subject.predict(model, data, fold.heldOut()).metrics();
          });
    }
    if (tally.interrupted()) {
      return false;
    }
    double weight = Arrays.stream(Vectors.pick(all, fold.heldOut())).sum();
    for (Metric each : Metric.values()) {
      double[] row =
          metrics.stream().mapToDouble(at -> at.getOrDefault(each, Double.NaN)).toArray();
      scores.computeIfAbsent(each, unused -> new FoldScores()).add(row, weight);
    }
    return true;
  }

  private Candidate<R> candidate(
      List<Double> values, R fit, Map<Metric, FoldScores> scores, int point) {
    Map<Metric, Estimate> estimates = new EnumMap<>(Metric.class);
    Map<Metric, Double> means = new EnumMap<>(Metric.class);
    scores.forEach(
        (each, byFold) -> {
          if (!Double.isNaN(byFold.mean(point))) {
            estimates.put(each, new Estimate(byFold.mean(point), byFold.standardError(point)));
            means.put(each, byFold.mean(point));
          }
        });
    Estimate score =
        metric
            .map(named -> estimates.getOrDefault(named, Estimate.NONE))
            .orElseGet(() -> subject.score(estimates));
    return new Candidate<>(
        values,
        score.mean(),
        score.standardError(),
        Collections.unmodifiableMap(means),
        fit,
        subject.model(fit));
  }
}
