package io.smal.internal.strategy.choice;

import io.smal.internal.atom.Interval;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.inner.barrier.BarrierProblem;
import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.strategy.barrier.BarrierPlan;
import io.smal.internal.strategy.barrier.Selection;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import java.util.List;
import java.util.Optional;

/**
 * When the barrier method takes over. It needs about twenty steps on any problem, but each is
 * costly. So it starts at once where its steps are cheap, or can be kept so by what rests.
 * Elsewhere the other inner solvers go first: until they show what is at rest, or until they have
 * cost what it would.
 */
public final class BarrierChoice implements Allowance, AutoCloseable {
  /** The steps of a whole solve. */
  private static final int TYPICAL_STEPS = 20;

  /**
   * AG takes thousands of steps on a smoothed kink, so a step worth this many of its own is cheap.
   */
  private static final double CHEAP_IN_GRADIENT_STEPS = 100;

  /** Where rows are far away, working sets need at most about this many times the trips. */
  private static final double CHEAP_IN_TRIPS = 10;

  /** The active rows of so many variables take 64 MB to bring to this machine. */
  private static final int MOST_REMOTE_VARIABLES = 1000;

  /** A point with this gap shows well enough what is at rest. */
  private static final double ROUGH_GAP = 1e-2;

  /** Rows may rest if there are this many for each variable. */
  private static final int TALL = 4;

  /** Finding the pattern of a sparse factor takes about this many passes over the data. */
  private static final double ANALYSIS_PASSES = 50;

  /**
   * Rough nanoseconds of the method's arrays and of that pattern, which cannot all be cut short.
   */
  private static final double PREPARATION_PER_ROW = 1500;

  /** Fewer steps leave the point no better than its start. */
  private static final int FEWEST_USEFUL_STEPS = 2;

  /** With a hinge loss under a limit, the others may cost so many whole solves first. */
  private static final double PATIENCE_UNDER_LIMIT = 4;

  /** That holds unless a step takes less than so many nanoseconds. */
  private static final double SMALL_STEP = 5e5;

  /** What the method works on. */
  private enum Scope {
    /** Every row and variable. */
    WHOLE,
    /** Losses that stay in their evaluators, and then their active rows. */
    SMOOTHED,
    /** What a search, or another solver's rough solution, leaves in doubt. */
    SELECTED
  }

  private final Lagrangian lagrangian;
  private final WorkLimits limits;
  private final double[] origin;
  private final boolean warm;
  private final boolean needed;
  private final double gradientStep;
  private final double denseStep;
  private final Scope scope;
  private final BarrierPlan plan;
  private double stepCost = Double.NaN;
  private boolean wholeIsDue;
  private double spent;
  private double gap = Double.POSITIVE_INFINITY;

  private BarrierChoice(
      Lagrangian lagrangian, Settings settings, WorkLimits limits, boolean warm, double[] x) {
    this.lagrangian = lagrangian;
    this.limits = limits;
    this.warm = warm;
    origin = x.clone();
    gradientStep = Costs.gradientStep(lagrangian);
    denseStep = Costs.denseBarrierStep(lagrangian);
    List<Term> remote = lagrangian.terms.stream().filter(BarrierChoice::isRemote).toList();
    needed =
        isNeeded(lagrangian, remote)
            && (denseStep > Costs.QUICK_STEP || !remote.isEmpty() || hasKinks(lagrangian));
    List<Term> smoothed = remote.isEmpty() ? worthSmoothing() : remote;
    boolean selective = denseStep > Costs.QUICK_STEP && canVariablesRest(lagrangian);
    List<Term> tall = tallerThan(selective ? 0 : (long) TALL * x.length);
    scope =
        !smoothed.isEmpty()
            ? Scope.SMOOTHED
            : selective || !tall.isEmpty() ? Scope.SELECTED : Scope.WHOLE;
    Selection selection =
        scope == Scope.SMOOTHED
            ? Selection.bySmoothing(lagrangian, smoothed)
            : Selection.aroundPoint(lagrangian, selective, tall);
    plan = new BarrierPlan(lagrangian, selection, limits, settings.tolerance);
  }

  /**
   * Returns the choice, if the method can serve the problem at all.
   *
   * @param warm whether the Lagrangian has the duals of a similar problem
   */
  public static Optional<BarrierChoice> of(
      Lagrangian lagrangian, Settings settings, WorkLimits limits, boolean warm, double[] x) {
    boolean allowed = settings.allowNewton && settings.allowBarrier && settings.paper == null;
    return allowed && lagrangian.terms.stream().allMatch(term -> serves(lagrangian, term))
        ? Optional.of(new BarrierChoice(lagrangian, settings, limits, warm, x))
        : Optional.empty();
  }

  private static boolean serves(Lagrangian lagrangian, Term term) {
    if (!isRemote(term)) {
      return BarrierProblem.serves(term.atom());
    }
    return (term.atom().smooth() || term.evaluator.activeRows().isPresent())
        && lagrangian.variables() <= MOST_REMOTE_VARIABLES
        && term.evaluator.cost().gram() <= CHEAP_IN_TRIPS * Costs.gradientStep(lagrangian);
  }

  /**
   * The proximal step serves a smooth loss better, and a Gram matrix least squares far away. A
   * quadratic form under a limit bends it more than the steps allow for, which makes them erratic.
   */
  private static boolean isNeeded(Lagrangian lagrangian, List<Term> remote) {
    if (lagrangian.terms.stream()
        .anyMatch(term -> term.function > 0 && term.evaluator.hessian() != null)) {
      return false;
    }
    return remote.isEmpty()
        ? !ProximalTerms.all(lagrangian).leaveSmoothObjective()
        : remote.stream().anyMatch(term -> !term.atom().quadratic());
  }

  /** Without kinks the steps are semismooth Newton's, but for the sparse factor of equalities. */
  private static boolean hasKinks(Lagrangian lagrangian) {
    return lagrangian.terms.stream()
        .map(Term::atom)
        .anyMatch(atom -> !atom.smooth() && !atom.equals(Interval.ZERO));
  }

  private static boolean isRemote(Term term) {
    TermEvaluator evaluator = term.evaluator;
    return evaluator.explicitRows() == null && evaluator.hessian() == null;
  }

  /** Smoothing starts with a wide band of rows, whose Gram matrix must be cheap. */
  private List<Term> worthSmoothing() {
    return denseStep <= CHEAP_IN_GRADIENT_STEPS * gradientStep
        ? tallerThan(2L * Selection.rowsAfterSmoothing(origin.length))
        : List.of();
  }

  private List<Term> tallerThan(long rows) {
    return lagrangian.terms.stream()
        .filter(term -> denseStep > Costs.QUICK_STEP && term.evaluator.count() > rows)
        .filter(term -> term.evaluator.activeRows().isPresent())
        .toList();
  }

  /**
   * Differences and groups tie variables together, so that one cannot be judged alone. The same
   * goes for constraints, unless they are few.
   */
  private static boolean canVariablesRest(Lagrangian lagrangian) {
    long tying = 0;
    boolean rests = false;
    boolean hasLoss = false;
    for (Term term : lagrangian.terms) {
      rests |= term.hasSingleKinks();
      hasLoss |=
          term.isData()
              && term.evaluator.sparseHessian() == null
              && !term.atom().indicator()
              && !term.atom().linear();
      if (term.hasSingleKinks() || term.atom().smooth()) {
        continue;
      }
      if (term.atom().indicator()) {
        tying += term.evaluator.count();
      } else if (!term.isData()) {
        return false;
      }
    }
    return rests && hasLoss && tying * tying <= lagrangian.variables();
  }

  @Override
  public void charge(double cost) {
    spent += cost;
  }

  @Override
  public void note(GapEstimate estimate) {
    gap = Math.max(estimate.gap(), estimate.primal().violation());
  }

  /** Returns whether the barrier method should take over now. A warm start is judged first. */
  @Override
  public boolean isSpent() {
    if (!needed || (warm && Double.isInfinite(gap))) {
      return false;
    }
    if (limitsLargeLoss() && spent < PATIENCE_UNDER_LIMIT * TYPICAL_STEPS * denseStep) {
      return false;
    }
    return switch (scope) {
      case SMOOTHED -> true;
      case SELECTED -> Double.isFinite(denseStep) || gap <= ROUGH_GAP;
      case WHOLE -> isWholeDue();
    };
  }

  /** Under a limit, as in Neyman-Pearson, semismooth Newton on working sets is much the faster. */
  private boolean limitsLargeLoss() {
    return denseStep > SMALL_STEP
        && Double.isFinite(denseStep)
        && lagrangian.terms.stream()
            .anyMatch(
                term ->
                    term.function > 0
                        && term.isData()
                        && !isRemote(term)
                        && term.atom().equals(Interval.HINGE));
  }

  private boolean isWorthAnalysing() {
    return Double.isFinite(denseStep)
        || spent >= ANALYSIS_PASSES * Costs.dataPass(lagrangian) - TYPICAL_STEPS * Costs.QUICK_STEP;
  }

  /** Near a limit on time, the short steps of the other solvers make better use of what is left. */
  private boolean isWholeDue() {
    if (!wholeIsDue && isWorthAnalysing() && (!Double.isNaN(stepCost) || hasTimeToPrepare())) {
      double step = wholeStepCost();
      wholeIsDue =
          (step <= Math.max(Costs.QUICK_STEP, CHEAP_IN_GRADIENT_STEPS * gradientStep)
                  || spent >= TYPICAL_STEPS * step)
              && limits.hasTimeFor(FEWEST_USEFUL_STEPS * step);
    }
    return wholeIsDue;
  }

  private boolean hasTimeToPrepare() {
    long rows = lagrangian.terms.stream().mapToLong(term -> term.evaluator.count()).sum();
    return limits.hasTimeFor(PREPARATION_PER_ROW * rows);
  }

  private double wholeStepCost() {
    stepCost = Double.isNaN(stepCost) ? plan.prepare(origin, false) : stepCost;
    return stepCost;
  }

  /** Returns the plan, which starts from x, unless no factor is affordable. */
  public Optional<BarrierPlan> plan(double[] x) {
    if (scope == Scope.SELECTED) {
      lagrangian.moveTo(x);
    }
    if (!Double.isFinite(
        scope == Scope.WHOLE ? wholeStepCost() : plan.prepare(x, gap <= ROUGH_GAP))) {
      return Optional.empty();
    }
    if (Double.isFinite(gap) && (warm || scope == Scope.SELECTED)) {
      plan.trustDuals(gap);
    } else if (scope == Scope.WHOLE) {
      System.arraycopy(origin, 0, x, 0, x.length);
    }
    return Optional.of(plan);
  }

  @Override
  public void close() {
    plan.close();
  }
}
