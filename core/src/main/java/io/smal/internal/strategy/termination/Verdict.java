package io.smal.internal.strategy.termination;

import io.smal.internal.certificate.Evaluation;
import io.smal.internal.lagrangian.Ending;

/**
 * The point that a solve returns, and what is claimed of it.
 *
 * @param x in the solver's centred variables
 * @param bound a proven lower bound, at most the objective, or negative infinity
 * @param gap the objective less the bound over the divisor, or with no bound an estimate of that
 */
public record Verdict(
    Ending ending, double[] x, Evaluation evaluation, double bound, double gap, double divisor) {}
