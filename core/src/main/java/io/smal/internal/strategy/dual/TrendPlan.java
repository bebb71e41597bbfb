package io.smal.internal.strategy.dual;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.inner.dual.Trend;
import io.smal.internal.inner.dual.TrendBarrier;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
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
 * Trend filtering in the epoch loop. The dual's Hessian squares the condition number of the
 * differences, so on very long straight pieces it stalls, and leaves them to the general method.
 */
public final class TrendPlan implements Plan<GapEstimate> {
  /** Until the size of the optimum is known, an epoch lowers the gap to this share. */
  private static final double EPOCH_FALL = 1e-3;

  /** Two more digits cost about one step, and tell the knots from the other points. */
  private static final double TOLERANCE_SHARE = 0.01;

  /** The method has stalled if so many steps do not halve the gap. */
  private static final int PATIENCE = 8;

  /** Rough nanoseconds of a step for each row. */
  private static final double ROW_COST = 30;

  private final Term penalty;
  private final TrendBarrier method;
  private final WorkLimits limits;
  private final double tolerance;

  /** The least size that the optimum can have. */
  private double objective;

  private double leastGap;
  private int idleSteps;
  private boolean ended;

  private TrendPlan(Term penalty, Trend trend, WorkLimits limits, double tolerance) {
    this.penalty = penalty;
    this.limits = limits;
    this.tolerance = tolerance;
    method = new TrendBarrier(trend);
    leastGap = method.gap();
  }

  /** Returns the plan, if the problem is squares of single variables and a penalty on triples. */
  public static Optional<TrendPlan> of(Lagrangian lagrangian, WorkLimits limits, double tolerance) {
    List<Term> others = lagrangian.terms.stream().filter(term -> !isSquares(term)).toList();
    if (lagrangian.functions() > 1
        || others.size() != 1
        || !isOnTriples(others.get(0), lagrangian.variables())) {
      return Optional.empty();
    }
    Trend trend = read(lagrangian, others.get(0));
    return Arrays.stream(trend.compliances()).allMatch(Double::isFinite)
            && Arrays.stream(trend.weights()).allMatch(weight -> weight > 0)
        ? Optional.of(new TrendPlan(others.get(0), trend, limits, tolerance))
        : Optional.empty();
  }

  private static boolean isSquares(Term term) {
    Stencil stencil = term.stencil();
    return term.atom().quadratic() && stencil != null && stencil.isDiagonal();
  }

  private static boolean isOnTriples(Term term, int variables) {
    ExplicitRows rows = term.evaluator.explicitRows();
    if (rows == null
        || !term.atom().l1Norm()
        || rows.map().intercept() >= 0
        || !(rows.map().matrix() instanceof SparseMatrix matrix)) {
      return false;
    }
    boolean fits = matrix.rows() > 0 && matrix.rows() == variables - 2;
    for (int i = 0; fits && i < matrix.rows(); i++) {
      int k = matrix.start(i);
      fits = matrix.end(i) == k + 3 && matrix.indices()[k] == i && matrix.indices()[k + 2] == i + 2;
    }
    return fits;
  }

  private static Trend read(Lagrangian lagrangian, Term penalty) {
    double[] curvatures = new double[lagrangian.variables()];
    double[] signal = new double[curvatures.length];
    for (Term term : lagrangian.terms) {
      if (!term.equals(penalty)) {
        addSquares(term, curvatures, signal);
      }
    }
    ExplicitRows rows = Objects.requireNonNull(penalty.evaluator.explicitRows());
    return new Trend(
        Arrays.stream(curvatures).map(curvature -> 1 / curvature).toArray(),
        signal,
        band(rows.map(), 0),
        band(rows.map(), 1),
        band(rows.map(), 2),
        rows.map().offsets(),
        Arrays.stream(rows.smoother().weights).map(weight -> penalty.weight * weight).toArray());
  }

  private static void addSquares(Term term, double[] curvatures, double[] signal) {
    Stencil stencil = Objects.requireNonNull(term.stencil());
    double[] weights = Objects.requireNonNull(term.stencilRows()).smoother().weights;
    for (int i = 0; i < weights.length; i++) {
      int j = stencil.first()[i];
      double curvature =
          term.weight * weights[i] * stencil.firstValue()[i] * stencil.firstValue()[i];
      curvatures[j] += curvature;
      signal[j] += curvature > 0 ? curvature / curvatures[j] * (stencil.root(i) - signal[j]) : 0;
    }
  }

  private static double[] band(AffineMap map, int place) {
    SparseMatrix matrix = (SparseMatrix) map.matrix();
    double[] band = new double[map.rows()];
    Arrays.setAll(
        band,
        i -> map.signs()[i] * matrix.values()[matrix.start(i) + place] * map.scales()[i + place]);
    return band;
  }

  @Override
  public void chooseParameters() {}

  @Override
  public boolean minimize(double[] x) {
    double gap = method.gap();
    double last = TOLERANCE_SHARE * tolerance * objective;
    double enough = objective > 0 ? last : EPOCH_FALL * gap;
    while (gap > enough && !ended && limits.mayStep(ROW_COST * x.length)) {
      boolean stepped = method.step();
      gap = method.gap();
      idleSteps = gap < leastGap / 2 ? 0 : idleSteps + 1;
      leastGap = idleSteps == 0 ? gap : leastGap;
      ended = !stepped || idleSteps >= PATIENCE;
    }
    ended |= !(gap > last);
    System.arraycopy(method.point(), 0, x, 0, x.length);
    penalty.evaluator.resume(method.duals());
    penalty.freeze(new boolean[x.length]);
    // The method has moved its duals itself.
    return false;
  }

  @Override
  public @Nullable Ending review(double[] x, GapEstimate estimate, boolean finished) {
    objective = Math.max(0, Math.max(estimate.bound(), -estimate.primal().objective()));
    return ended ? Ending.STALLED : null;
  }

  @Override
  public void updateDuals(double[] x) {}

  @Override
  public void close() {}
}
