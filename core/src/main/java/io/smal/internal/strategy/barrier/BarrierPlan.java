package io.smal.internal.strategy.barrier;

import io.smal.internal.inner.barrier.Barrier;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The barrier method in the epoch loop. An epoch takes steps until eta has fallen far, and leaves
 * the Lagrangian frozen at the method's duals. If the whole problem's gap then lags behind the
 * method's own, rows or variables were wrongly left at rest: they enter, and the method starts
 * again.
 */
public final class BarrierPlan implements Plan<GapEstimate> {
  /** An epoch ends when the error has fallen to this share, or is within the tolerance. */
  private static final double EPOCH_FALL = 1e-3;

  /** Or after so many steps, since the duals of an infeasible problem only grow. */
  private static final int MOST_EPOCH_STEPS = 10;

  /** The method has stalled if so many steps halve neither its error nor its infeasibility. */
  private static final int PATIENCE = 30;

  /** The same once the error is tiny, or small and nearly all residuals, which rounding sets. */
  private static final int LATE_PATIENCE = 5;

  /** Products below this share of the objective are rounding error. */
  private static final double LEAST_PRODUCTS = 1e-17;

  /** A gap this many times the method's own error shows that the sets are wrong. */
  private static final double LAG = 3;

  /** Above this error, the method's point says little about which sets are right. */
  private static final double COARSE = 1e-2;

  /**
   * An error so many times the least shows that the moving variables cannot meet the constraints.
   * The duals have then grown without end, and are no start for the next round.
   */
  private static final double DIVERGENCE = 1e6;

  /** Less will do while the set is still being sought, since it is likely to be too small. */
  private static final double SEARCH_DIVERGENCE = 2;

  /** The least and the most of a cold start that is mixed into a warm one. */
  private static final double LEAST_DOUBT = 0.01;

  private static final double MOST_DOUBT = 0.3;

  /** Two more digits cost about one step, and tell the rows at a kink from those near one. */
  private static final double LAST_ERROR_SHARE = 0.01;

  /** A step on the active rows costs less than a certificate that polishing has made fail. */
  private static final double LAST_SHARE_ON_ACTIVE_ROWS = 1e-4;

  /** A smoothed loss that needs more steps is far from quadratic, and its rows serve better. */
  private static final int MOST_SMOOTHED_STEPS = 30;

  /** An optimum is taken to be zero below this share of the floor, which costs four more steps. */
  private static final double FINER_FLOOR = 1e-8;

  private final Lagrangian lagrangian;
  private final WorkLimits limits;
  private final double tolerance;
  private final Selection selection;
  private @Nullable Round round;
  private double doubt = 1;
  private double[] start = {};
  private boolean scaledByMeans = true;

  /** One run of the method, on one reduction. */
  private static final class Round {
    final Reduction reduction;
    final Barrier method;
    int steps;
    double leastError = Double.POSITIVE_INFINITY;
    double leastInfeasibility = 1;
    int idleSteps;
    boolean stuck;

    Round(Reduction reduction, Barrier method) {
      this.reduction = reduction;
      this.method = method;
    }
  }

  public BarrierPlan(
      Lagrangian lagrangian, Selection selection, WorkLimits limits, double tolerance) {
    this.lagrangian = lagrangian;
    this.selection = selection;
    this.limits = limits;
    this.tolerance = tolerance;
  }

  /**
   * Prepares to start from x, and returns the cost of a step: infinity if no factor is affordable.
   * If anything may rest, the Lagrangian must be at x.
   */
  public double prepare(double[] x, boolean near) {
    selection.choose(x, near);
    return open(x);
  }

  private double open(double[] x) {
    close();
    Reduction reduction = selection.reduce(x);
    Barrier method = Barrier.open(reduction.problem, lagrangian.engine).orElse(null);

    if (method == null) {
      reduction.close();
      return Double.POSITIVE_INFINITY;
    }
    round = new Round(reduction, method);
    return method.stepCost();
  }

  /** Says that the Lagrangian's duals are worth starting from, and have this gap. */
  public void trustDuals(double gap) {
    doubt = Math.max(LEAST_DOUBT, Math.min(MOST_DOUBT, gap));
  }

  @Override
  public void chooseParameters() {}

  @Override
  public boolean minimize(double[] x) {
    Round now = Objects.requireNonNull(round);
    Barrier method = now.method;
    if (now.steps == 0) {
      start = x.clone();
      method.start(now.reduction.narrow(x, doubt), scaledByMeans);
    }
    boolean rough = selection.isSearching() && !selection.isSmoothed();
    double enough = rough ? COARSE : EPOCH_FALL * Math.min(1, error(method));
    for (int steps = 1; !now.stuck && limits.mayStep(method.stepCost()); steps++) {
      now.steps++;
      double before = error(method);
      now.stuck = !method.step() || hasStalled(now);
      boolean due =
          steps >= MOST_EPOCH_STEPS
              || isFinished(method, before, enough)
              || hasSolvedSmoothing(method);
      if (due && !restsOnFloor(method)) {
        break;
      }
    }
    now.reduction.widen(method, x);
    selection.completeDuals(x);
    // The method has moved its duals itself.
    return false;
  }

  /** To choose variables, the products must be small as well. */
  private boolean hasSolvedSmoothing(Barrier method) {
    return method.isLimitedBySmoothing() && (!selection.isSearching() || error(method) <= COARSE);
  }

  /** Within the tolerance, a step that raises the error has met rounding. */
  private boolean isFinished(Barrier method, double errorBefore, double enough) {
    double error = error(method);
    // A fit that follows an outlier has a huge objective, which should not excuse its other rows.
    double strict =
        lagrangian.scales.outlying() > 0
            ? Math.max(error, method.error() / lagrangian.scales.objective())
            : error;
    double lastShare = selection.hasRestingRows() ? LAST_SHARE_ON_ACTIVE_ROWS : LAST_ERROR_SHARE;
    return error > tolerance
        ? error <= enough
        : (strict <= lastShare * tolerance || error > errorBefore) && method.hasMetRows();
  }

  /**
   * Returns whether the point might pass only because a gap's divisor has a floor. That is a guess,
   * and can be far above an optimum that is not zero, so such a point is not offered yet.
   */
  private boolean restsOnFloor(Barrier method) {
    double floor = lagrangian.scales.floor();
    double size = Math.max(Math.abs(method.objective() + lagrangian.constant), FINER_FLOOR * floor);
    return size < floor && error(method) <= COARSE && method.error() > tolerance * size;
  }

  private double error(Barrier method) {
    return lagrangian.scales.relative(method.error(), method.objective() + lagrangian.constant);
  }

  private boolean hasStalled(Round now) {
    double error = now.method.error();
    boolean lower = error < now.leastError / 2;
    boolean nearer = now.method.infeasibility() < now.leastInfeasibility / 2;
    now.leastError = lower ? error : now.leastError;
    now.leastInfeasibility = nearer ? now.method.infeasibility() : now.leastInfeasibility;
    now.idleSteps = lower || nearer ? 0 : now.idleSteps + 1;
    double objective = now.method.objective() + lagrangian.constant;
    double least = lagrangian.scales.relative(now.leastError, objective);
    boolean late =
        least <= tolerance * tolerance
            || (now.method.waitsForResiduals() && least <= Math.sqrt(tolerance));
    return now.idleSteps >= (late ? LATE_PATIENCE : PATIENCE)
        || !(lagrangian.scales.relative(error, objective) > LEAST_PRODUCTS);
  }

  @Override
  public @Nullable Ending review(double[] x, GapEstimate estimate, boolean finished) {
    Round now = Objects.requireNonNull(round);
    double own = error(now.method);

    boolean diverges = own > COARSE && now.method.error() > divergence() * now.leastError;
    if (selection.isSmoothed()) {
      boolean solved = hasSolvedSmoothing(now.method);
      boolean failed = now.stuck || now.steps >= MOST_SMOOTHED_STEPS || diverges;
      if (!solved && !failed) {
        return null;
      }
      selection.revise(x, solved);
      return diverges && selection.isSearching()
          ? reopenCold(x)
          : reopen(x, !solved ? 1 : selection.isSearching() ? estimate.gap() : 0);
    }
    boolean lags = own <= COARSE && estimate.error() > LAG * own;
    boolean due = lags || diverges || now.stuck || (selection.isSearching() && own <= COARSE);
    if (due && selection.revise(x, own <= COARSE)) {
      return diverges
          ? reopenCold(x)
          : reopen(x, Math.max(estimate.gap(), estimate.primal().violation()));
    }
    if (now.stuck && scaledByMeans && now.method.isProgramme()) {
      scaledByMeans = false;
      return reopenCold(x);
    }
    return now.stuck ? Ending.STALLED : null;
  }

  private double divergence() {
    return selection.isSearching() ? SEARCH_DIVERGENCE : DIVERGENCE;
  }

  private @Nullable Ending reopenCold(double[] x) {
    System.arraycopy(start, 0, x, 0, x.length);
    doubt = 1;
    return Double.isFinite(open(x)) ? null : Ending.STALLED;
  }

  private @Nullable Ending reopen(double[] x, double gap) {
    trustDuals(gap);
    return Double.isFinite(open(x)) ? null : Ending.STALLED;
  }

  @Override
  public void updateDuals(double[] x) {}

  @Override
  public void close() {
    if (round != null) {
      round.method.close();
      round.reduction.close();
      round = null;
    }
  }
}
