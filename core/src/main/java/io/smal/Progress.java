package io.smal;

/**
 * A solve's state after an epoch. While it works on a subset of the variables, the bound and gap
 * remain those last proven for the whole problem.
 *
 * @param epochs the epochs so far
 * @param steps the inner steps so far
 * @param passes the matrix entries read so far, over the entries of the problem
 * @param seconds the time so far
 * @param objective the exact objective of the epoch's point
 * @param violation the largest relative violation of the epoch's point
 * @param lowerBound the best proven bound, or negative infinity
 * @param gap the relative gap, or its estimate where no bound exists
 */
public record Progress(
    int epochs,
    long steps,
    double passes,
    double seconds,
    double objective,
    double violation,
    double lowerBound,
    double gap) {}
