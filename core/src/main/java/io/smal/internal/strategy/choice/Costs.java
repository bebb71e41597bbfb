package io.smal.internal.strategy.choice;

import io.smal.internal.atom.Coupled;
import io.smal.internal.evaluate.Cost;
import io.smal.internal.inner.newton.SparseSystem;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;

/** Rough times of the inner solvers in nanoseconds, from the costs that the evaluators state. */
final class Costs {
  /** Newton's matrices take 12 bytes times the square of this. */
  private static final int MOST_NEWTON_VARIABLES = 6000;

  /** The sparse system holds twice this many numbers. */
  private static final double MOST_LOW_RANK_ENTRIES = 2e7;

  /** The steps of a whole solve, over all its epochs. */
  static final int TYPICAL_NEWTON_STEPS = 40;

  /** The time of a step of AG on no data: its calls, and then its work on each variable. */
  private static final double STEP_OVERHEAD = 2000;

  private static final double STEP_PER_VARIABLE = 40;

  /** The time of filling and whitening one entry of the sparse system's low-rank part. */
  private static final double LOW_RANK_ENTRY = 10;

  /** The time for one row in a product with a coupled loss's Hessian. */
  private static final double COUPLED_ROW = 10;

  /** A nonsmooth atom curves only on rows near a kink: about this many for each variable. */
  private static final double CURVED_ROWS_PER_VARIABLE = 2;

  /** A dense Newton step's gradient and line search, in steps of AG. */
  private static final double DENSE_STEP_PASSES = 3;

  /** The same with the conjugate gradients of a sparse one. */
  private static final double SPARSE_STEP_PASSES = 8;

  /** A step below this is too quick for leaving anything out, or for another method, to pay. */
  static final double QUICK_STEP = 1e7;

  private Costs() {}

  static double gradientStep(Lagrangian lagrangian) {
    double time = STEP_OVERHEAD + STEP_PER_VARIABLE * lagrangian.variables();
    for (Term term : lagrangian.terms) {
      Cost cost = term.evaluator.cost();
      time += cost.pass();
      time += cost.latency();
    }
    return time;
  }

  /** Returns the time of one pass over the data, without the structure. */
  static double dataPass(Lagrangian lagrangian) {
    return lagrangian.terms.stream()
        .filter(Term::isData)
        .mapToDouble(term -> term.evaluator.cost().pass())
        .sum();
  }

  /** Returns the time of a dense factor in which every row has a weight. */
  static double denseBarrierStep(Lagrangian lagrangian) {
    double order = lagrangian.variables();
    double step =
        order > MOST_NEWTON_VARIABLES ? Double.POSITIVE_INFINITY : Cost.denseFactor(order);
    for (Term term : lagrangian.terms) {
      step += term.isData() ? term.evaluator.cost().gram() : 0;
    }
    return step + SPARSE_STEP_PASSES * gradientStep(lagrangian);
  }

  static double denseNewton(Lagrangian lagrangian) {
    double order = lagrangian.variables();
    if (order > MOST_NEWTON_VARIABLES) {
      return Double.POSITIVE_INFINITY;
    }
    double step = Cost.denseFactor(order);
    for (Term term : lagrangian.terms) {
      Cost cost = term.evaluator.cost();
      if (order <= cost.freeHessianOrder()) {
        return 0;
      }
      if (term.atom() instanceof Coupled) {
        // Each column of its Hessian takes a product each way.
        step += order * (2 * cost.pass() + COUPLED_ROW * term.evaluator.count());
      } else if (term.isData()) {
        step += cost.gram() * gramShare(term, order);
      }
    }
    return TYPICAL_NEWTON_STEPS * (step + DENSE_STEP_PASSES * gradientStep(lagrangian));
  }

  /** Returns the share of a term's Gram matrix that an average step computes. */
  private static double gramShare(Term term, double order) {
    if (term.atom().quadratic()) {
      return 1.0 / TYPICAL_NEWTON_STEPS;
    }
    return term.atom().smooth()
        ? 1
        : Math.min(1, CURVED_ROWS_PER_VARIABLE * order / term.evaluator.count());
  }

  /** The work is that of the sparse factor, in operations. */
  static double sparseNewton(Lagrangian lagrangian, double work) {
    double rank = SparseSystem.rank(lagrangian);
    double entries = rank * lagrangian.variables();
    if (entries > MOST_LOW_RANK_ENTRIES) {
      return Double.POSITIVE_INFINITY;
    }
    double step =
        work
            + entries * (Cost.BLOCKED_PRODUCT * rank + LOW_RANK_ENTRY)
            + rank * rank * rank / Cost.CHOLESKY_RATE;
    return TYPICAL_NEWTON_STEPS * (step + SPARSE_STEP_PASSES * gradientStep(lagrangian));
  }
}
