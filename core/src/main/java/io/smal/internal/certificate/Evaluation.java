package io.smal.internal.certificate;

/**
 * How a point fares on the original problem.
 *
 * @param divisor what a gap is relative to: the objective's size, without what outliers add to it
 * @param violation the largest relative violation of a constraint
 * @param excesses each function less its limit, or zero if it has none
 */
public record Evaluation(double objective, double divisor, double violation, double[] excesses) {
  /**
   * Returns {@code sum multiplier max(0, excess)}: to first order, how far exceeding the limits has
   * lowered the objective.
   */
  public double weightedExcess(double[] multipliers) {
    double weightedExcess = 0;
    for (int k = 0; k < excesses.length; k++) {
      weightedExcess += multipliers[k] * Math.max(0, excesses[k]);
    }
    return weightedExcess;
  }
}
