package io.smal.internal.strategy.estimate;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import java.util.Arrays;

/**
 * Estimates the gap by weak duality, from the products that the solver already has. The duals give
 * an affine function that lies below the objective on the feasible set, and its least value over an
 * {@link Enclosure} of the optimum is the estimated bound. That guesses how far a free variable can
 * move, and so proves nothing.
 */
public final class GapEstimator implements Epochs.Estimator<GapEstimate> {
  /** The rounding error of a sum, relative to the sizes of its terms. */
  private static final double ROUNDING = 1e-15;

  /** How clearly the constraints must conflict, against the sizes of their terms. */
  private static final double CONFLICT_MARGIN = 1e-9;

  /** A limit is known only to this share of what its row can reach. */
  private static final double LIMIT_ROUNDING = 1e-13;

  /** A gradient is noise below this share of the objective's size for each size of distance. */
  private static final double NOISE = 1e-13;

  /** The distance from the origin, in sizes, beyond which the noise is taken to grow no more. */
  private static final double MOST_NOISY_DISTANCE = 1000;

  /** Noise is never more than this share of the objective itself. */
  private static final double MOST_NOISE = 1e-9;

  private final Lagrangian lagrangian;
  private final Enclosure enclosure;
  private final double[] gradient;

  public GapEstimator(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
    enclosure = new Enclosure(lagrangian);
    gradient = new double[lagrangian.variables()];
  }

  public Enclosure enclosure() {
    return enclosure;
  }

  /** Returns whether only an intercept is free, so that no iterate can diverge. */
  public boolean isConfined() {
    for (int j : enclosure.free()) {
      if (lagrangian.terms.stream().noneMatch(term -> term.evaluator.intercept() == j)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public GapEstimate estimate(double[] x) {
    Scales scales = lagrangian.scales;
    lagrangian.currentGradient(x, gradient);
    PrimalValues primal = PrimalValues.of(lagrangian, x, false);
    double level = primal.values()[0];
    Minorant minorant = minorant(0);
    double noise =
        Math.min(
            NOISE * scales.objective() * Math.min(MOST_NOISY_DISTANCE, 1 + scales.distance(x)),
            MOST_NOISE * Math.max(Math.abs(scales.typical(level)), scales.floor()));
    Enclosure.Decrease decrease = enclosure.mostDecrease(x, gradient, scales.typical(level), noise);

    // A penalty encloses only the points below the level, so the bound holds up to the level.
    double least = lagrangian.isNonnegative(0) ? 0 : Double.NEGATIVE_INFINITY;
    double estimate =
        Math.min(level, minorant.value - decrease.amount() - ROUNDING * minorant.size);
    estimate = estimate > least ? estimate : least;
    double gap =
        Math.max(level - estimate, Math.max(minorant.value - level, primal.weightedExcess()));
    return new GapEstimate(
        primal,
        estimate + lagrangian.constant,
        scales.relative(gap, primal.objective()),
        scales.relative(decrease.amount(), primal.objective()));
  }

  /** Returns whether the bound without the objective is positive, at the point last estimated. */
  public boolean suggestsInfeasibility(double[] x) {
    Minorant minorant = minorant(1);
    double margin = conflictMargin(x);
    if (!(minorant.value > margin)) {
      return false;
    }
    Arrays.fill(gradient, 0);
    for (Term term : lagrangian.terms) {
      Lagrangian.addGradient(
          term, term.function > 0 ? lagrangian.mu(term.function) : 0, x, gradient);
    }
    double noise = CONFLICT_MARGIN * Math.min(minorant.value, reachOfConstraints());
    Enclosure.Decrease decrease =
        enclosure.mostDecrease(x, gradient, Double.POSITIVE_INFINITY, noise);
    return decrease.confined() && minorant.value - decrease.amount() > margin;
  }

  /** Returns how much of a conflict among the constraints the rounding of their limits explains. */
  public double conflictMargin(double[] x) {
    double reach = reachOfConstraints() * (1 + lagrangian.scales.distance(x));
    return CONFLICT_MARGIN * minorant(1).size + LIMIT_ROUNDING * reach;
  }

  /** Returns what the constraints' part could change by over one size, if nothing cancelled. */
  private double reachOfConstraints() {
    Scales scales = lagrangian.scales;
    double reach = 0;
    for (Term term : lagrangian.terms) {
      ExplicitRows rows = term.indicatorRows();
      if (rows != null) {
        double[] u = rows.duals();
        double[] profile = rows.smoother().etaProfile;
        for (int i = 0; i < u.length; i++) {
          reach += Math.abs(u[i]) * Math.sqrt(profile[i] * scales.objective());
        }
      }
    }
    for (int k = 1; k < lagrangian.functions(); k++) {
      reach += lagrangian.hasLimit(k) ? lagrangian.mu(k) * scales.functions()[k] : 0;
    }
    return reach;
  }

  /** The affine function's value at the current point, and the size of what was summed for it. */
  private record Minorant(double value, double size) {}

  private Minorant minorant(int firstFunction) {
    double value = 0;
    double size = 0;
    for (Term term : lagrangian.terms) {
      if (term.function >= firstFunction) {
        double part = lagrangian.mu(term.function) * term.weight * term.evaluator.values().minorant;
        value += part;
        ExplicitRows rows = term.indicatorRows();
        size += Math.abs(part) + (rows != null ? rows.weightedOffsets() : 0);
      }
    }
    for (int k = 1; k < lagrangian.functions(); k++) {
      double part = lagrangian.hasLimit(k) ? lagrangian.mu(k) * lagrangian.limit(k) : 0;
      value -= part;
      size += Math.abs(part);
    }
    return new Minorant(value, size);
  }
}
