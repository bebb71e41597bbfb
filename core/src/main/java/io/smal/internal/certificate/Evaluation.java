package io.smal.internal.certificate;

import io.smal.internal.linalg.Vectors;

/**
 * How a point fares on the original problem.
 *
 * @param divisor what a gap is relative to: the objective's size, without what outliers add to it
 * @param violation the largest relative violation of a constraint
 * @param excesses by how much each function exceeds its limit, or zero
 */
public record Evaluation(double objective, double divisor, double violation, double[] excesses) {
  /** Returns what the multipliers say that the point gains by exceeding limits. */
  public double profit(double[] multipliers) {
    return Vectors.dot(multipliers, excesses, excesses.length);
  }
}
