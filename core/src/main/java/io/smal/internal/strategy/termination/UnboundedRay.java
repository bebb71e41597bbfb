package io.smal.internal.strategy.termination;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.strategy.estimate.PrimalValues;
import java.util.Arrays;

/** Watches for iterates that leave along a ray on which the objective falls without end. */
final class UnboundedRay {
  /** How many of its sizes the objective must have fallen. */
  private static final double FAR = 1e6;

  /** How many times the last move the ray is followed for. */
  private static final double AHEAD = 1e3;

  /** The share of its slope that the objective must keep that far. */
  private static final double KEPT_SLOPE = 0.999;

  /** The angle by which a ray may miss what is allowed: the default limit on a violation. */
  private static final double NOISE = 1e-8;

  /** A move is tried without its entries below each of these shares of the largest, in sizes. */
  private static final double[] NEGLIGIBLE = {0, 1e-12, 1e-9, 1e-6};

  private final Lagrangian lagrangian;
  private double[] earlier = {};
  private double earlierObjective;

  UnboundedRay(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
  }

  /**
   * Returns whether the last move, continued, keeps its slope and comes no nearer to any
   * constraint, however distant that still is.
   */
  boolean isFallingForEver(double[] x, PrimalValues primal) {
    double objective = primal.values()[0];
    if (!(objective < -FAR * lagrangian.scales.objective())) {
      return false;
    }
    double[] before = earlier;
    double fall = earlierObjective - objective;
    earlier = x.clone();
    earlierObjective = objective;
    for (int k = 0; k < NEGLIGIBLE.length && before.length > 0 && fall > 0; k++) {
      double[] ray = ray(before, x, NEGLIGIBLE[k]);
      double[] ahead = new double[x.length];
      Arrays.setAll(ahead, j -> x[j] + ray[j]);
      PrimalValues there = PrimalValues.at(lagrangian, ahead);
      if (objective - there.values()[0] >= KEPT_SLOPE * AHEAD * fall
          && !nearsALimit(x, ray, primal, there)
          && !nearsARowConstraint(ray)) {
        return true;
      }
    }
    return false;
  }

  private double[] ray(double[] from, double[] to, double negligible) {
    double[] ray = new double[to.length];
    Arrays.setAll(ray, j -> AHEAD * (to[j] - from[j]));
    double least = negligible * length(ray);
    Arrays.setAll(ray, j -> Math.abs(ray[j]) > least * lagrangian.scales.size(j) ? ray[j] : 0);
    return ray;
  }

  /**
   * Compares the rise of each function with what it makes of a change in the ray's entries. Each
   * keeps its sign and about its size, so that no huge cell counts which the ray itself avoids.
   */
  private boolean nearsALimit(double[] x, double[] ray, PrimalValues here, PrimalValues there) {
    double[] aside = new double[x.length];
    Arrays.setAll(aside, j -> x[j] + ray[j] * (1 + Math.sin(j + 1.0) / 2));
    PrimalValues elsewhere = PrimalValues.at(lagrangian, aside);
    for (int k = 1; k < lagrangian.functions(); k++) {
      double end = there.values()[k];
      if (end - here.values()[k] > NOISE * Math.abs(elsewhere.values()[k] - end)) {
        return true;
      }
    }
    return false;
  }

  /** Compares each row's move toward the sign that it forbids with its own products. */
  private boolean nearsARowConstraint(double[] ray) {
    for (Term term : lagrangian.terms) {
      ExplicitRows rows = term.indicatorRows();
      for (int i = 0; rows != null && i < rows.map().rows(); i++) {
        Maps.Row row = Maps.row(rows.map(), i);
        double[] moves = Maps.pick(ray, row.indices());
        double move = row.dot(ray) - Maps.centring(rows.map(), i, ray);
        if (term.atom().excess(move)
            > NOISE * Vectors.dotOfSizes(row.values(), moves, moves.length)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the length of a move, in sizes. */
  private double length(double[] move) {
    return Math.sqrt(
        Vectors.weightedSquares(move, lagrangian.scales.metric()) / lagrangian.scales.objective());
  }
}
