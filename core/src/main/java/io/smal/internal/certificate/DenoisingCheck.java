package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.problem.Denoising;

/**
 * The objective of any point of a denoising problem, and a lower bound on the optimum.
 *
 * <p>Give each difference a dual v within its weight, at the end that has the difference's sign if
 * that is not zero. The duality gap is then {@code sum r^2 / (2 curvature)}, where {@code r[j] =
 * curvature (x[j] - signal[j]) + v[j - 1] - v[j]}. Between jumps, v is the running sum that makes r
 * zero as far as it can.
 */
public record DenoisingCheck(double objective, double bound) {
  /** No term of the objective, of the gap or of an r takes more roundings. */
  private static final double ERROR = 8 * Rounding.UNIT;

  public static DenoisingCheck of(Denoising problem, double[] x) {
    CompensatedSum objective = new CompensatedSum();
    double twiceGap = 0;
    double before = 0;
    for (int j = 0; j < x.length; j++) {
      double weight = problem.jumps()[j];
      double jump = j + 1 < x.length ? x[j + 1] - x[j] : 0;
      double error = x[j] - problem.signal()[j];
      double slope = problem.curvatures()[j] * error;
      double wanted = before + slope;
      double v =
          jump == 0 && Math.abs(wanted) <= weight
              ? wanted
              : Math.copySign(weight, jump == 0 ? wanted : jump);
      double r = Math.abs(wanted - v) + ERROR * (Math.abs(before) + Math.abs(slope) + Math.abs(v));
      twiceGap += r * (r / problem.curvatures()[j]);
      objective.add(slope * error / 2 + weight * Math.abs(jump));
      before = v;
    }
    double gap = twiceGap / 2 * (1 + ERROR * x.length);
    return new DenoisingCheck(
        objective.value(), Math.max(0, objective.least() * (1 - ERROR) - gap));
  }
}
