package io.smal.model;

import java.util.List;

/** The result of a {@link CrossValidation}. */
public final class Selection extends Choice<Selection.Candidate> {
  /**
   * One point of the search.
   *
   * @param values the value of each sweep
   * @param score the mean held-out metric, or NaN if some fold gave none
   * @param standardError the standard error of that mean, or NaN with fewer than two folds
   * @param model the fit to all the rows at these values
   */
  public record Candidate(
      List<Double> values, double score, double standardError, LinearModel model) implements Trial {
    /** Copies the values. */
    public Candidate {
      values = List.copyOf(values);
    }
  }

  private final List<Sweep> sweeps;
  private final Metric metric;

  Selection(
      List<Sweep> sweeps, Metric metric, int folds, List<Candidate> candidates, Outcome outcome) {
    super(Criterion.of(metric), folds, candidates, outcome);
    this.sweeps = sweeps;
    this.metric = metric;
  }

  /** Returns what was varied, in the order of each candidate's values. */
  public List<Sweep> sweeps() {
    return sweeps;
  }

  /** Returns what the scores measure. */
  public Metric metric() {
    return metric;
  }

  // Programs that were compiled against 0.1.0 link to these two by their return type.

  @Override
  public Candidate best() {
    return super.best();
  }

  @Override
  public Candidate oneStandardError() {
    return super.oneStandardError();
  }
}
