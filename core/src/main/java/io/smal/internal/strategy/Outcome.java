package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Ending;
import io.smal.internal.strategy.control.Snapshot;
import java.util.Map;
import java.util.Optional;

/**
 * The result of a solve.
 *
 * @param divisor what the gap is relative to
 * @param multipliers for each named constraint, one for a limit and one a row for an indicator
 * @param dependent the variables that the bound takes as exact combinations of others
 * @param illConditioned the nearly dependent variables that are the likely cause of a stall
 */
public record Outcome(
    Ending ending,
    WarmStart warmStart,
    Snapshot last,
    double divisor,
    Map<String, double[]> multipliers,
    int[] dependent,
    int[] illConditioned) {
  /**
   * Returns what a similar problem may start from. The multipliers of an infeasible problem, and
   * the point of an unbounded one, have diverged, and are no start.
   */
  public Optional<WarmStart> asStart() {
    return ending == Ending.INFEASIBLE || ending == Ending.UNBOUNDED
        ? Optional.empty()
        : Optional.of(warmStart);
  }

  public Outcome endingAs(Ending other) {
    return new Outcome(other, warmStart, last, divisor, multipliers, dependent, illConditioned);
  }
}
