package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Ending;
import io.smal.internal.strategy.control.Snapshot;
import java.util.Map;

/**
 * The result of a solve.
 *
 * @param divisor what the gap is relative to
 * @param multipliers for each named constraint, one for a limit and one a row for an indicator
 * @param dependent the variables that the bound takes as exact combinations of others
 * @param illConditioned the nearly dependent variables that are the likely cause of a short solve
 */
public record Outcome(
    Ending ending,
    WarmStart warmStart,
    Snapshot last,
    double divisor,
    Map<String, double[]> multipliers,
    int[] dependent,
    int[] illConditioned) {
  public Outcome endingAs(Ending other) {
    return new Outcome(other, warmStart, last, divisor, multipliers, dependent, illConditioned);
  }
}
