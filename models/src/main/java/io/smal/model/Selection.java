package io.smal.model;

import io.smal.Status;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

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
      List<Double> values, double score, double standardError, LinearModel model) {
    /** Copies the values. */
    public Candidate {
      values = List.copyOf(values);
    }
  }

  /** How all the fits of a search ended. */
  record Outcome(Status status, Optional<Proof> proof, List<Note> notes, Work work) {}

  private final List<Sweep> sweeps;
  private final Metric metric;
  private final int folds;
  private final Outcome outcome;
  private final List<Candidate> candidates;
  private final Candidate best;
  private final Candidate oneStandardError;

  Selection(
      List<Sweep> sweeps, Metric metric, int folds, List<Candidate> candidates, Outcome outcome) {
    this.sweeps = sweeps;
    this.metric = metric;
    this.folds = folds;
    this.candidates = List.copyOf(candidates);
    this.outcome = outcome;
    ToDoubleFunction<Candidate> cost =
        point -> metric.higherIsBetter() ? -point.score : point.score;
    List<Candidate> tightestFirst =
        candidates.stream()
            .filter(point -> !Double.isNaN(point.score))
            .sorted(Comparator.comparingDouble(looseness()).thenComparingDouble(cost))
            .toList();
    Require.that(
        !tightestFirst.isEmpty() || outcome.status != Status.OPTIMAL,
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

  /** Returns how far a point lies from the tightest corner, in shares of the axes. */
  private ToDoubleFunction<Candidate> looseness() {
    List<List<Double>> axes =
        IntStream.range(0, sweeps.size())
            .mapToObj(
                k -> candidates.stream().map(point -> point.values.get(k)).distinct().toList())
            .toList();
    return point ->
        IntStream.range(0, axes.size())
            .mapToDouble(
                k -> (double) axes.get(k).indexOf(point.values.get(k)) / axes.get(k).size())
            .sum();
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
    return outcome.status;
  }

  /**
   * Returns, for an optimal search, estimated if any fit is, in a fold too, and otherwise proven.
   */
  public Optional<Proof> proof() {
    return outcome.proof;
  }

  /** Returns what the reader should know of the data. What holds only of a fold is left out. */
  public List<Note> notes() {
    return outcome.notes;
  }

  /** Returns all the work. */
  public Work work() {
    return outcome.work;
  }
}
