package io.smal;

import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.WarmStart;
import io.smal.internal.strategy.choice.Backends;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The best point of a solve and its certificate, on the original, unsmoothed, unscaled problem. */
public final class Solution {
  private final Outcome outcome;
  private final Map<String, double[]> multipliers;
  private final Backends.Report backend;

  Solution(Outcome outcome, Map<String, double[]> multipliers, Backends.Report backend) {
    this.multipliers = multipliers;
    this.backend = backend;
    this.outcome = outcome;
  }

  /** Returns how the solve ended. */
  public Status status() {
    return Status.valueOf(outcome.ending().name());
  }

  /** Returns a copy of the point. */
  public double[] point() {
    return outcome.warmStart().point().clone();
  }

  /** Returns the objective at the point. */
  public double objective() {
    return outcome.last().objective();
  }

  /** Returns the largest relative violation of a constraint at the point. */
  public double violation() {
    return outcome.last().violation();
  }

  /**
   * Returns a proven lower bound on the optimum, if one was found. An optimal solution without one
   * is only estimated to be so.
   */
  public OptionalDouble lowerBound() {
    double bound = outcome.last().lowerBound();
    return Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty();
  }

  /**
   * Returns the objective less the lower bound, over {@link #gapDivisor()}. Without a lower bound
   * it is an estimate from the KKT residuals.
   */
  public double gap() {
    return outcome.last().gap();
  }

  /**
   * Returns what the gap is relative to: the objective's size, or a millionth of the starting
   * objective's if that is larger. Under a robust loss, no row counts for more than a thousand
   * typical ones.
   */
  public double gapDivisor() {
    return outcome.divisor();
  }

  /**
   * Returns the free variables whose columns repeat earlier ones to within rounding, in increasing
   * order. The bound takes each as an exact combination of those.
   */
  public int[] dependentVariables() {
    return outcome.dependent().clone();
  }

  /**
   * Returns, for a solve that stopped short, the variables whose columns are nearly dependent and
   * so are the likely cause, in increasing order.
   */
  public int[] illConditionedVariables() {
    return outcome.illConditioned().clone();
  }

  /** Returns the multiplier of a limit, or of a linear constraint with one row. */
  public double multiplier(String constraint) {
    double[] rows = rowMultipliers(constraint);
    Checks.require(rows.length == 1, "the number of rows of " + constraint, "1", rows.length);
    return rows[0];
  }

  /**
   * Returns a constraint's multiplier for each row: minus the optimum's slope in its right side.
   */
  public double[] rowMultipliers(String constraint) {
    double[] rows = multipliers.get(constraint);
    if (rows == null) {
      throw new IllegalArgumentException("no constraint is named '" + constraint + "'");
    }
    return rows.clone();
  }

  /** Returns, in the problem's order, each constraint that has a single multiplier. */
  public Map<String, Double> multipliers() {
    Map<String, Double> single = new LinkedHashMap<>();
    for (Map.Entry<String, double[]> named : multipliers.entrySet()) {
      if (named.getValue().length == 1) {
        single.put(named.getKey(), named.getValue()[0]);
      }
    }
    return Collections.unmodifiableMap(single);
  }

  /** Returns the number of epochs. */
  public int epochs() {
    return outcome.last().epochs();
  }

  /** Returns the number of inner steps. */
  public long steps() {
    return outcome.last().steps();
  }

  /** Returns the matrix entries read, over the entries of the problem. */
  public double passes() {
    return outcome.last().passes();
  }

  /** Returns the time that the solve took. */
  public double seconds() {
    return outcome.last().seconds();
  }

  /** Returns the name of the backend that ran. */
  public String backend() {
    return backend.name();
  }

  /** Returns why each preferred backend was passed over, as lines of the form "name: reason". */
  public List<String> backendNotes() {
    return backend.notes();
  }

  Optional<WarmStart> asStart() {
    return outcome.asStart();
  }

  @Override
  public String toString() {
    return status()
        + ": objective "
        + objective()
        + ", gap "
        + gap()
        + ", violation "
        + violation();
  }
}
