package io.smal.internal.strategy.dual;

import io.smal.internal.atom.Interval;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.inner.dual.DualAscent;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Stencil;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Dual coordinate ascent in the epoch loop. An epoch starts with all rows, and skips each once it
 * is far from its kink. It leaves the loss frozen at the method's duals.
 */
public final class DualPlan implements Plan<GapEstimate> {
  /** An epoch lowers the active rows' gap to this share. By then, some skipped rows should move. */
  private static final double EPOCH_FALL = 1e-3;

  /** The last epoch leaves this share of the tolerance, since the sweep's gap is not exact. */
  private static final double TOLERANCE_SHARE = 0.5;

  /** An epoch also ends after the work of so many passes, or after so many sweeps however short. */
  private static final double MOST_EPOCH_PASSES = 30;

  private static final int MOST_EPOCH_SWEEPS = 1000;

  /** The method is too slow for the problem if so many epochs do not halve the gap. */
  private static final int PATIENCE = 4;

  private final Lagrangian lagrangian;
  private final Term loss;
  private final DualAscent method;
  private final WorkLimits limits;
  private final double tolerance;
  private double objective;
  private double gap = 1;
  private double leastGap = Double.POSITIVE_INFINITY;
  private int idleEpochs;

  private DualPlan(
      Lagrangian lagrangian, Term loss, DualAscent method, WorkLimits limits, double tolerance) {
    this.lagrangian = lagrangian;
    this.loss = loss;
    this.method = method;
    this.limits = limits;
    this.tolerance = tolerance;
    objective = lagrangian.scales.objective();
  }

  /** Returns the plan, if the problem is a loss with kinks on sparse rows, and a ridge. */
  public static Optional<DualPlan> of(
      Lagrangian lagrangian, WorkLimits limits, double tolerance, double[] x) {
    List<Term> others = lagrangian.terms.stream().filter(term -> !isRidge(term)).toList();
    if (lagrangian.functions() > 1 || others.size() != 1) {
      return Optional.empty();
    }
    Term loss = others.get(0);
    ExplicitRows rows = loss.evaluator.explicitRows();
    if (rows == null
        || !(loss.atom() instanceof Interval atom
            && atom.robust()
            && rows.map().matrix() instanceof SparseMatrix matrix)) {
      return Optional.empty();
    }
    double[] ridge = ridge(lagrangian, loss);
    int columns = matrix.columns();
    boolean fits =
        rows.map().variables() == x.length
            && x.length <= columns + 1
            && Arrays.stream(ridge, 0, columns).allMatch(d -> d > 0)
            && Arrays.stream(ridge, columns, x.length).allMatch(d -> d == 0);
    if (!fits) {
      return Optional.empty();
    }
    double[] weights = Arrays.stream(rows.smoother().weights).map(w -> loss.weight * w).toArray();
    DualAscent method =
        new DualAscent(rows.map(), atom, weights, ridge, loss.evaluator.centres(), x);
    return Optional.of(new DualPlan(lagrangian, loss, method, limits, tolerance));
  }

  private static boolean isRidge(Term term) {
    Stencil stencil = term.stencil();
    return term.atom().quadratic()
        && stencil != null
        && stencil.isDiagonal()
        && stencil.isHomogeneous();
  }

  /** Returns the diagonal of the other terms' Hessian. */
  private static double[] ridge(Lagrangian lagrangian, Term loss) {
    double[] ridge = new double[lagrangian.variables()];
    for (Term term : lagrangian.terms) {
      if (!term.equals(loss)) {
        Stencil stencil = Objects.requireNonNull(term.stencil());
        double[] weights = Objects.requireNonNull(term.stencilRows()).smoother().weights;
        for (int i = 0; i < weights.length; i++) {
          double entry = stencil.firstValue()[i];
          ridge[stencil.first()[i]] += term.weight * weights[i] * entry * entry;
        }
      }
    }
    return ridge;
  }

  @Override
  public void chooseParameters() {}

  @Override
  public boolean minimize(double[] x) {
    double enough = Math.max(TOLERANCE_SHARE * tolerance, EPOCH_FALL * gap);
    double passes = 0;
    method.admitAll();
    for (int sweeps = 0;
        sweeps < MOST_EPOCH_SWEEPS && passes < MOST_EPOCH_PASSES && limits.mayStep();
        sweeps++) {
      passes += method.activeShare();
      if (lagrangian.scales.relative(method.sweep(), objective) <= enough) {
        break;
      }
    }
    lagrangian.engine.count(passes * loss.evaluator.entries());
    method.point(x);
    loss.evaluator.resume(method.duals());
    loss.freeze();
    // The method has moved its duals itself.
    return false;
  }

  @Override
  public @Nullable Ending review(double[] x, GapEstimate estimate, boolean finished) {
    objective = estimate.primal().objective();
    gap = estimate.gap();
    idleEpochs = gap < leastGap / 2 ? 0 : idleEpochs + 1;
    leastGap = idleEpochs == 0 ? gap : leastGap;
    return idleEpochs < PATIENCE ? null : Ending.STALLED;
  }

  @Override
  public void updateDuals(double[] x) {}

  @Override
  public void close() {}
}
