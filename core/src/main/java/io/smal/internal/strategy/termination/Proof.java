package io.smal.internal.strategy.termination;

import io.smal.internal.certificate.Certificate;
import io.smal.internal.certificate.Evaluation;
import io.smal.internal.certificate.LowerBound;
import io.smal.internal.certificate.Obstacle;
import io.smal.internal.certificate.PointCheck;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Units;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** What the certificate has proven of one problem so far, over every attempt at solving it. */
public final class Proof {
  /** The products behind an objective may err by this share of the tolerance. */
  private static final double PRODUCT_ACCURACY = 1e-3;

  /**
   * Rough nanoseconds that a bound may always take, and as many more for each entry read so far.
   */
  private static final double FREE_WORK = 1e8;

  private static final double WORK_PER_ENTRY = 1;

  /** A first bound, and a last try before giving up, are worth so many times that work. */
  private static final double DECISIVE_WORK = 10;

  /** How much a bound is worth at some stage of a solve. */
  enum Stage {
    /** The solver can go on, and offer better duals. */
    SOLVING,
    /** The solver has stalled. */
    STALLED,
    /** The user's limit has been reached. */
    STOPPED
  }

  private final Statement statement;
  private final Certificate certificate;
  private final double tolerance;
  private final WorkLimits limits;
  private final double floor;
  private LowerBound bound;
  private Obstacle obstacle = Obstacle.NONE;
  private int[] illConditioned = {};

  /** Starts with the trivial bound. The floor is the least divisor of a gap. */
  public Proof(Statement statement, double floor, double tolerance, WorkLimits limits) {
    this.statement = statement;
    this.floor = floor;
    this.tolerance = tolerance;
    this.limits = limits;
    certificate = new Certificate(statement, limits.engine);
    bound = certificate.trivialBound();
  }

  /**
   * Returns whether only a bound may end the solve as optimal. So it is for any sum of built-in
   * losses and measures; linear and quadratic programmes and users' functions are general problems.
   */
  public boolean needsBound() {
    for (Statement.Part part : statement.parts()) {
      if (!part.term().isLossOrMeasure()) {
        return false;
      }
    }
    return statement.function(0).nonnegative();
  }

  PointCheck check(double[] point, Units units) {
    return certificate.at(point, PRODUCT_ACCURACY * tolerance, units);
  }

  /** Returns whether the point of all zeros meets the constraints. */
  public boolean allowsOrigin(Units units) {
    return isFeasible(check(new double[statement.variables()], units).evaluation().violation());
  }

  boolean isFeasible(double violation) {
    return violation <= Settings.VIOLATION_SHARE * tolerance;
  }

  /**
   * Asks for a bound, and keeps it if it is the best.
   *
   * @param hopeful whether it is worth improving the bound until the point is optimal
   */
  void seekBound(PointCheck check, Duals duals, Predicate<Evaluation> hopeful, Stage stage) {
    ToDoubleFunction<Evaluation> gap =
        point -> hopeful.test(point) ? tolerance * point.divisor() : Double.POSITIVE_INFINITY;
    LowerBound found = check.bound(duals, gap, work(stage));
    bound = found.value() > bound.value() ? found : bound;
    obstacle = found.obstacle();
    noteIllConditioned(found.illConditioned());
  }

  /** Returns whether the constraints conflict by more than a margin, in the multipliers' units. */
  boolean provesInfeasibility(PointCheck check, Duals duals, double margin, Stage stage) {
    return check.provesInfeasibility(duals, margin, work(stage));
  }

  public boolean isPlainlyInfeasible(Units units) {
    return certificate.isPlainlyInfeasible(units);
  }

  private PointCheck.Work work(Stage stage) {
    double work = FREE_WORK + WORK_PER_ENTRY * limits.entriesRead();
    if (stage == Stage.STOPPED) {
      return new PointCheck.Work(work, 0, limits::hasTimeFor);
    }
    double first = needsBound() ? Double.POSITIVE_INFINITY : DECISIVE_WORK * work;
    double extra = stage == Stage.STALLED ? DECISIVE_WORK * work : work;
    return new PointCheck.Work(first, extra, limits::mayBegin, stage == Stage.STALLED);
  }

  /** Returns the best bound, which is negative infinity if there is none. */
  public double bound() {
    return bound.value();
  }

  /** Returns whether the bound is no more than that of terms that are never negative. */
  public boolean isTrivial() {
    return statement.function(0).nonnegative() && bound() == statement.constant();
  }

  /** Returns what stood in the way of the last bound that was sought. */
  Obstacle obstacle() {
    return obstacle;
  }

  double divisor(Evaluation evaluation) {
    return Math.max(evaluation.divisor(), floor);
  }

  /**
   * Returns whether the bound is within the tolerance of the objective, under the given divisor.
   */
  boolean closesGap(Evaluation evaluation, double divisor) {
    return Math.abs(evaluation.objective() - bound()) <= tolerance * divisor;
  }

  /** Returns whether a gap may be taken relative to the floor: the optimum could be zero. */
  boolean allowsZero() {
    return !statement.function(0).nonnegative() || isTrivial();
  }

  public void noteIllConditioned(int[] variables) {
    illConditioned = variables.length > 0 ? variables : illConditioned;
  }

  /** Returns the variables that were last found to be nearly dependent. */
  public int[] illConditioned() {
    return illConditioned;
  }

  /** Returns the variables that the bound takes as exact combinations of others. */
  public int[] dependent() {
    return bound.dependent();
  }
}
