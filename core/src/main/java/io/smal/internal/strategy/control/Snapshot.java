package io.smal.internal.strategy.control;

/** The work done so far, and what is known of a point. */
public record Snapshot(
    int epochs,
    long steps,
    double passes,
    double seconds,
    double objective,
    double violation,
    double lowerBound,
    double gap) {}
