package io.smal.model;

import io.smal.Status;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** The result of a {@link CrossValidation}. */
public final class Selection {
  /**
   * One point of the search.
   *
   * @param values the value of each sweep
   * @param score the mean held-out metric, or NaN if some fold gave none
   * @param standardError the standard error of that mean, or NaN with fewer than two folds
   * @param model the fit to all the rows at these values
   */
  public record Candidate(
      List<Double> values, double score, double standardError, LinearModel model) {}

  private final List<Sweep> sweeps;
  private final Metric metric;
  private final int folds;
  private final Status status;
  private final Work work;
  private final List<Candidate> candidates;
  private final Candidate best;
  private final Candidate oneStandardError;

  Selection(
      Grid grid,
      Metric metric,
      Map<Integer, LinearModel> refits,
      FoldScores scores,
      Status status,
      Work work) {
    this.sweeps = grid.sweeps();
    this.metric = metric;
    this.folds = scores.folds();
    this.status = status;
    this.work = work;
    NavigableMap<Integer, Candidate> all = new TreeMap<>();
    refits.forEach(
        (index, model) -> {
          List<Double> values = Arrays.stream(grid.settings(index)).boxed().toList();
          all.put(
              index, new Candidate(values, scores.mean(index), scores.standardError(index), model));
        });
    candidates = List.copyOf(all.values());
    ToDoubleFunction<Candidate> cost =
        point -> metric.higherIsBetter() ? -point.score : point.score;
    List<Candidate> tightestFirst =
        all.entrySet().stream()
            .filter(entry -> !Double.isNaN(entry.getValue().score))
            .sorted(
                Comparator.comparingDouble(
                        (Map.Entry<Integer, Candidate> e) -> grid.looseness(e.getKey()))
                    .thenComparingDouble(entry -> cost.applyAsDouble(entry.getValue())))
            .map(Map.Entry::getValue)
            .toList();
    Require.that(
        !tightestFirst.isEmpty() || status != Status.OPTIMAL,
        metric + " is not defined on the held-out rows; use fewer folds or another metric");
    best =
        tightestFirst.stream().min(Comparator.comparingDouble(cost)).orElseGet(this::loosestSolved);
    double reach = cost.applyAsDouble(best) + best.standardError;
    oneStandardError =
        tightestFirst.stream()
            .filter(point -> cost.applyAsDouble(point) <= reach)
            .findFirst()
            .orElse(best);
  }

  private Candidate loosestSolved() {
    return candidates.stream()
        .filter(point -> point.model.summary().status() == Status.OPTIMAL)
        .reduce(candidates.get(0), (tighter, looser) -> looser);
  }

  /** Returns what was varied, in the order of each candidate's values. */
  public List<Sweep> sweeps() {
    return sweeps;
  }

  /** Returns what the scores measure. */
  public Metric metric() {
    return metric;
  }

  /** Returns the number of folds behind the scores, which an interruption leaves short. */
  public int folds() {
    return folds;
  }

  /** Returns the points from the tightest on. In a grid, the second sweep varies faster. */
  public List<Candidate> candidates() {
    return candidates;
  }

  /**
   * Returns the point with the best score. If an interruption came before any score, it is the
   * loosest point that was solved, and its score is NaN.
   */
  public Candidate best() {
    return best;
  }

  /** Returns the tightest point whose score is within one standard error of the best. */
  public Candidate oneStandardError() {
    return oneStandardError;
  }

  /** Returns the status of all the fits together, as {@link RegularizationPath#status()} does. */
  public Status status() {
    return status;
  }

  /** Returns all the work. */
  public Work work() {
    return work;
  }
}
