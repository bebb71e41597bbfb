package io.smal.model;

import io.smal.Solution;
import io.smal.Status;
import io.smal.data.Schema;
import io.smal.internal.model.common.Require;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * How a fit ended, and its certificate.
 *
 * @param status how the solve ended
 * @param objective the objective of the returned model
 * @param lowerBound a proven bound on the optimum, where the problem admits one
 * @param gap the relative gap, or its estimate where there is no bound
 * @param violation the largest relative violation of a constraint
 * @param multipliers by name for the budgets and the linear constraints, and under {@code sum},
 *     {@code alpha}, {@code limit}, {@code return} and {@code turnover} for those constraints
 * @param measures the budgets and penalties, in the order given
 * @param work the work done
 * @param gapDivisor what the gap is relative to, as {@link Solution#gapDivisor()}
 * @param notes what the reader should know of the data; clean data have none
 */
public record Summary(
    Status status,
    double objective,
    OptionalDouble lowerBound,
    double gap,
    double violation,
    Map<String, Double> multipliers,
    List<MeasureValue> measures,
    Work work,
    double gapDivisor,
    List<Note> notes) {

  /** Copies the collections. */
  public Summary {
    multipliers = Collections.unmodifiableMap(new LinkedHashMap<>(multipliers));
    measures = List.copyOf(measures);
    notes = List.copyOf(notes);
  }

  /** Makes a summary without notes, whose gap is relative to the objective. */
  public Summary(
      Status status,
      double objective,
      OptionalDouble lowerBound,
      double gap,
      double violation,
      Map<String, Double> multipliers,
      List<MeasureValue> measures,
      Work work) {
    this(
        status,
        objective,
        lowerBound,
        gap,
        violation,
        multipliers,
        measures,
        work,
        Math.abs(objective),
        List.of());
  }

  /** Returns the summary of a problem that was solved without a model, and so has no measures. */
  public static Summary of(Solution solution) {
    return of(solution, Schema.unnamed(solution.point().length).featureNames());
  }

  /** As {@link #of(Solution)}, with the names that notes use in place of x0, x1 and so on. */
  public static Summary of(Solution solution, List<String> variableNames) {
    Require.count(variableNames.size(), "names", solution.point().length, "variables");
    return of(
        solution,
        solution.multipliers(),
        List.of(),
        Diagnosis.ofVariables(solution, variableNames));
  }

  static Summary of(
      Solution solution,
      Map<String, Double> multipliers,
      List<MeasureValue> measures,
      List<Note> notes) {
    return new Summary(
        solution.status(),
        solution.objective(),
        solution.lowerBound(),
        solution.gap(),
        solution.violation(),
        multipliers,
        measures,
        Work.of(solution),
        solution.gapDivisor(),
        notes);
  }

  /** Returns whether a status of optimal is proven or estimated. Any other status has neither. */
  public Optional<Proof> proof() {
    return Proof.of(status, lowerBound.isPresent());
  }

  /** Returns the multiplier of a budget or another constraint. */
  public double multiplier(String name) {
    Double multiplier = multipliers.get(name);
    if (multiplier == null) {
      throw new IllegalArgumentException("no constraint is named '" + name + "'");
    }
    return multiplier;
  }

  /** Returns the first budget or penalty with a measure of this name. */
  public MeasureValue measure(String name) {
    return measures.stream()
        .filter(measure -> measure.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no measure is named '" + name + "'"));
  }

  /**
   * Returns, for an infeasible fit with linear constraints or a turnover, the names of constraints
   * that are proven not to hold together. None can be spared, unless a solve was cut short. Bounds
   * go by names such as {@code lower bound of age}, or {@code lower bounds} for those that are
   * shared. There may be other such sets.
   */
  public List<String> conflict() {
    return notes.stream()
        .filter(note -> note.kind() == Note.Kind.CONFLICT)
        .flatMap(note -> note.columns().stream())
        .toList();
  }

  boolean isEstimated() {
    return proof().equals(Optional.of(Proof.ESTIMATED));
  }

  Summary withWork(Work total) {
    return new Summary(
        status,
        objective,
        lowerBound,
        gap,
        violation,
        multipliers,
        measures,
        total,
        gapDivisor,
        notes);
  }

  Summary withStatus(Status changed) {
    return new Summary(
        changed,
        objective,
        lowerBound,
        gap,
        violation,
        multipliers,
        measures,
        work,
        gapDivisor,
        notes);
  }

  Summary withNotes(List<Note> all) {
    return new Summary(
        status,
        objective,
        lowerBound,
        gap,
        violation,
        multipliers,
        measures,
        work,
        gapDivisor,
        all);
  }

  /** Returns the status of many solves together: the one that most needs attention. */
  static Status worst(Stream<Status> statuses) {
    List<Status> rising =
        List.of(
            Status.OPTIMAL,
            Status.STALLED,
            Status.LIMIT_REACHED,
            Status.UNBOUNDED,
            Status.INFEASIBLE,
            Status.INTERRUPTED);
    return statuses.max(Comparator.comparingInt(rising::indexOf)).orElse(Status.OPTIMAL);
  }
}
