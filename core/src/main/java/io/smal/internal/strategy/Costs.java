package io.smal.internal.strategy;

import io.smal.internal.atom.Huber;
import io.smal.internal.inner.SparseSystem;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;

/** Rough times of the inner solvers in nanoseconds, the same on any machine so that runs repeat. */
final class Costs {
  /** Newton's matrices take 12 bytes times the square of this. */
  private static final int MOST_NEWTON_VARIABLES = 6000;

  /** The sparse system holds twice this many numbers. */
  private static final double MOST_LOW_RANK_ENTRIES = 2e7;

  private static final int TYPICAL_NEWTON_STEPS = 40;
  private static final double ROUND_TRIP = 1e8;

  private Costs() {}

  static double gradientStep(Lagrangian lagrangian) {
    double cost = 2000 + 40.0 * lagrangian.variables();
    for (Term term : lagrangian.terms) {
      double entries = (double) term.rows.entries();
      cost += (isSparse(term) ? 2 : 0.3) * entries + 8.0 * term.rows.count();
      cost += term.isRemote() ? ROUND_TRIP : 0;
    }
    return cost;
  }

  static double denseNewton(Lagrangian lagrangian) {
    double order = lagrangian.variables();
    if (order > MOST_NEWTON_VARIABLES) {
      return Double.POSITIVE_INFINITY;
    }
    double step = order * order * (order / 90 + 3);
    boolean remote = false;
    for (Term term : lagrangian.terms) {
      double rows = (double) term.rows.count();
      double perRow = term.rows.entries() / Math.max(1, rows);
      double gram = rows * perRow * perRow * (isSparse(term) ? 1 : 0.03);
      double share = term.atom().smooth() ? 1 : Math.min(1, 2 * order / rows);
      boolean constant = term.atom().equals(Huber.SQUARE);
      step += term.isData() ? gram * (constant ? 1.0 / TYPICAL_NEWTON_STEPS : share) : 0;
      remote |= term.isRemote();
    }
    return remote && order <= 2000
        ? 0
        : TYPICAL_NEWTON_STEPS * (step + 3 * gradientStep(lagrangian));
  }

  /** The work is that of the sparse factor, in operations. */
  static double sparseNewton(Lagrangian lagrangian, double work) {
    double rank = SparseSystem.rank(lagrangian);
    double entries = rank * lagrangian.variables();
    if (entries > MOST_LOW_RANK_ENTRIES) {
      return Double.POSITIVE_INFINITY;
    }
    double step = work + entries * (0.03 * rank + 10) + rank * rank * rank / 90;
    return TYPICAL_NEWTON_STEPS * (step + 8 * gradientStep(lagrangian));
  }

  private static boolean isSparse(Term term) {
    return term.rows.entries() < 0.5 * term.rows.count() * term.rows.variables();
  }
}
