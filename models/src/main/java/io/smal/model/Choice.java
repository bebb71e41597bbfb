package io.smal.model;

import io.smal.Status;
import io.smal.internal.model.common.Require;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Candidates that were scored on held-out rows, and the two that are usually chosen.
 *
 * @param <C> a candidate
 */
public sealed class Choice<C extends Choice.Trial> permits Selection {
  /** One point of a search. */
  public interface Trial {
    /** Returns the value of each setting that varies. */
    List<Double> values();

    /** Returns the mean held-out score, or NaN if some fold gave none. */
    double score();

    /** Returns the standard error of that mean, or NaN with fewer than two folds. */
    double standardError();

    /** Returns the fit to all the rows at these values. */
    Model model();
  }

  /**
   * What the scores measure.
   *
   * @param name that of a {@link Metric}, or {@code np_error}
   * @param higherIsBetter whether a larger score is a better one
   */
  public record Criterion(String name, boolean higherIsBetter) {
    static Criterion of(Metric metric) {
      return new Criterion(metric.toString(), metric.higherIsBetter());
    }
  }

  /** How all the fits of a search ended. */
  record Outcome(Status status, Optional<Proof> proof, List<Note> notes, Work work) {}

  private final Criterion criterion;
  private final int folds;
  private final Outcome outcome;
  private final List<C> candidates;
  private final C best;
  private final C oneStandardError;

  Choice(Criterion criterion, int folds, List<C> candidates, Outcome outcome) {
    this.criterion = criterion;
    this.folds = folds;
    this.candidates = List.copyOf(candidates);
    this.outcome = outcome;
    ToDoubleFunction<C> cost = point -> criterion.higherIsBetter ? -point.score() : point.score();
    List<C> tightestFirst =
        candidates.stream()
            .filter(point -> !Double.isNaN(point.score()))
            .sorted(Comparator.comparingDouble(looseness(candidates)).thenComparingDouble(cost))
            .toList();
    Require.that(
        !tightestFirst.isEmpty() || outcome.status != Status.OPTIMAL,
        criterion.name + " is not defined on the held-out rows; use fewer folds or another metric");
    best =
        tightestFirst.stream()
            .min(Comparator.comparingDouble(cost))
            .orElseGet(() -> loosestSolved(candidates));
    double reach = cost.applyAsDouble(best) + best.standardError();
    oneStandardError =
        tightestFirst.stream()
            .filter(point -> cost.applyAsDouble(point) <= reach)
            .findFirst()
            .orElse(best);
  }

  /** Returns how far a point lies from the tightest corner, in shares of the axes. */
  private static <C extends Trial> ToDoubleFunction<C> looseness(List<C> candidates) {
    List<List<Double>> axes =
        IntStream.range(0, candidates.get(0).values().size())
            .mapToObj(
                k -> candidates.stream().map(point -> point.values().get(k)).distinct().toList())
            .toList();
    return point ->
        IntStream.range(0, axes.size())
            .mapToDouble(
                k -> (double) axes.get(k).indexOf(point.values().get(k)) / axes.get(k).size())
            .sum();
  }

  private static <C extends Trial> C loosestSolved(List<C> candidates) {
    return candidates.stream()
        .filter(point -> point.model().summary().status() == Status.OPTIMAL)
        .reduce(candidates.get(0), (tighter, looser) -> looser);
  }

  /** Returns what the scores measure. */
  public Criterion criterion() {
    return criterion;
  }

  /** Returns the number of folds behind the scores, which an interruption leaves short. */
  public int folds() {
    return folds;
  }

  /** Returns the points from the tightest on. In a grid, the second setting varies faster. */
  public List<C> candidates() {
    return candidates;
  }

  /**
   * Returns the point with the best score. If an interruption came before any score, it is the
   * loosest point that was solved, and its score is NaN.
   */
  public C best() {
    return best;
  }

  /** Returns the tightest point whose score is within one standard error of the best. */
  public C oneStandardError() {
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
