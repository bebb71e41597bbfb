package io.smal.internal.strategy;

import java.util.Map;

/**
 * The result of a solve.
 *
 * @param multipliers for each named constraint, one for a limit and one a row for an indicator
 */
public record Outcome(
    Ending ending,
    WarmStart restart,
    Snapshot last,
    Map<String, double[]> multipliers,
    Backends.Choice backend) {}
