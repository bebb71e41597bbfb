package io.smal.model;

import io.smal.Solution;
import io.smal.Status;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
 * @param multipliers by measure name for the budgets, and under {@code sum}, {@code alpha} and
 *     {@code limit} for those constraints
 * @param measures the budgets and penalties, in the order given
 * @param work the work done
 */
public record Summary(
    Status status,
    double objective,
    OptionalDouble lowerBound,
    double gap,
    double violation,
    Map<String, Double> multipliers,
    List<MeasureValue> measures,
    Work work) {

  /** Copies the collections. */
  public Summary {
    multipliers = Collections.unmodifiableMap(new LinkedHashMap<>(multipliers));
    measures = List.copyOf(measures);
  }

  /** Returns the summary of a problem that was solved without a model, and so has no measures. */
  public static Summary of(Solution solution) {
    return of(solution, solution.multipliers(), List.of());
  }

  static Summary of(
      Solution solution, Map<String, Double> multipliers, List<MeasureValue> measures) {
    return new Summary(
        solution.status(),
        solution.objective(),
        solution.lowerBound(),
        solution.gap(),
        solution.violation(),
        multipliers,
        measures,
        Work.of(solution));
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

  Summary withWork(Work total) {
    return new Summary(status, objective, lowerBound, gap, violation, multipliers, measures, total);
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
