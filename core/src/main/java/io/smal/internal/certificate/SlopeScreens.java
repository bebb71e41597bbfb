package io.smal.internal.certificate;

import static io.smal.internal.problem.SeparableMeasures.FUSED;
import static io.smal.internal.problem.SeparableMeasures.GROUP;

import io.smal.internal.backend.Screen;
import io.smal.internal.backend.ScreenNorms;
import io.smal.internal.certificate.SeparableCertificate.Claim;
import io.smal.internal.problem.SeparableMeasures;
import io.smal.internal.problem.SeparableProblem;
import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Says which slopes a device need not send: those that the leading norm takes up at its level, with
 * their radius. {@link SeparableBound} charges nothing for such a slope, so it is as true with zero
 * in its place.
 */
final class SlopeScreens {
  /** Covers the rounding of a score, in the largest group too. */
  private static final double ROUNDING = 1e-12;

  /** Beside a lower level, a score that has underflowed might matter. */
  private static final double LEAST_LEVEL = 1e-280;

  /**
   * The next working set comes from the highest scores. So many are kept, and this share of the
   * columns, and so many for each that is in use: each a little more than a set takes in.
   */
  private static final int FEWEST_KEPT = 200;

  private static final double KEPT_SHARE = 0.04;
  private static final int KEPT_PER_USED = 4;

  /** The norms, and the highest score that the radii of a dual with an error of 1 can have. */
  private record Scoring(ScreenNorms norms, double reach) {}

  private final Map<SeparableMeasures, Map<double[], Scoring>> scorings = new WeakHashMap<>();

  /**
   * Returns the screen of a claim's product, whose entries lack the map's scales.
   *
   * @param error each entry errs by at most this times its column's length
   */
  Screen of(Claim claim, double error, double[] lengths) {
    SeparableProblem problem = claim.problem();
    SeparableMeasures measures = problem.measures();
    Scoring scoring =
        scorings
            .computeIfAbsent(measures, unused -> new WeakHashMap<>())
            .computeIfAbsent(
                problem.loss().map().scales(), scales -> scoring(measures, scales, lengths));
    int norm = measures.leadingNorm();
    double level = problem.isBudget(norm) ? claim.multipliers()[norm] : problem.factors()[norm];
    double safe = (1 - ROUNDING) * level - (1 + ROUNDING) * error * scoring.reach;
    double best =
        Math.max(FEWEST_KEPT, KEPT_SHARE * measures.width())
            + (double) KEPT_PER_USED * claim.point().support().length;
    boolean screens = safe > LEAST_LEVEL && Double.isFinite(safe) && !measures.has(FUSED);
    return new Screen(scoring.norms, screens ? safe : 0, (int) best);
  }

  private static Scoring scoring(SeparableMeasures measures, double[] scales, double[] lengths) {
    double[] divisors = measures.has(GROUP) ? measures.members : measures.sizes;
    double[] weights = new double[measures.width()];
    // The smallest normal number makes up for a quotient that has underflowed.
    Arrays.setAll(
        weights,
        j ->
            divisors[j] > 0
                ? Math.abs(scales[j]) / divisors[j] + Double.MIN_NORMAL
                : Double.POSITIVE_INFINITY);
    ScreenNorms norms = new ScreenNorms(weights, measures.groups());
    double[] radii = norms.scores(lengths);
    double reach = 0;
    for (int j = 0; j < radii.length; j++) {
      reach = divisors[j] > 0 ? Math.max(reach, radii[j]) : reach;
    }
    return new Scoring(norms, reach);
  }
}
