package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Ending;
import io.smal.internal.strategy.choice.Backends;
import io.smal.internal.strategy.control.Snapshot;
import java.util.Map;

/**
 * The result of a solve.
 *
 * @param multipliers for each named constraint, one for a limit and one a row for an indicator
 */
public record Outcome(
    Ending ending,
    WarmStart warmStart,
    Snapshot last,
    Map<String, double[]> multipliers,
    Backends.Choice backend) {}
