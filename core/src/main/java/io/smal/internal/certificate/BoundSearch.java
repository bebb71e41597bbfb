package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Stencil;
import io.smal.internal.problem.TermDefinition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Turns proposed duals into a feasible dual point, whose value is a lower bound. */
final class BoundSearch {
  /** Each round releases variables from their bounds, or draws the duals further inside. */
  private static final int MOST_ROUNDS = 8;

  /** How the duals are corrected. */
  enum Correction {
    /** Rows of differences and equalities are pivots, and the other rows move freely. */
    USUAL,
    /** A CVaR or a maximum changes its scale only with the other terms that must match it. */
    KEEPING_TOTALS,
    /** No row is a pivot, which would take on the rounding error of a far larger column. */
    WITHOUT_PIVOTS
  }

  /**
   * How to search.
   *
   * @param withObjective false to bound the constraints' excess, for a proof of infeasibility
   * @param onFace whether to cancel the residual of every variable that is not at rest. That costs
   *     a larger factor, but a loose budget or a wide box then takes nothing off the bound.
   * @param compensated whether every product is compensated
   */
  record Options(
      boolean withObjective, boolean onFace, boolean compensated, Correction correction) {
    Options(boolean withObjective, boolean onFace, boolean compensated) {
      this(withObjective, onFace, compensated, Correction.USUAL);
    }
  }

  private final Certificate certificate;
  private final Duals proposed;
  private final Options options;
  private final Effort effort;
  private final PointCheck check;
  private final boolean[] held;
  private final boolean[] released;
  private Shrinkage shrinkage = Shrinkage.NONE;
  private LowerBound best = LowerBound.none(Obstacle.NO_FEASIBLE_DUAL);
  private double rounding;

  BoundSearch(PointCheck check, Duals proposed, Options options, Effort effort) {
    this.check = check;
    this.proposed = proposed;
    this.options = options;
    this.effort = effort;
    certificate = check.certificate;
    held = held(certificate.statement, certificate.box, check.x, proposed);
    released = new boolean[held.length];
  }

  /** Returns the variables that lie on a bound, or whose bound has a multiplier. */
  private static boolean[] held(Statement statement, Box box, double[] x, Duals proposed) {
    boolean[] held = new boolean[statement.variables()];
    for (int j = 0; j < held.length; j++) {
      held[j] = x[j] == box.lower()[j] || x[j] == box.upper()[j];
    }
    for (int t = 0; t < statement.parts().size(); t++) {
      TermDefinition term = statement.parts().get(t).term();
      Stencil stencil = term.stencil().orElse(null);
      if (stencil != null
          && Box.statesBounds(term.atom(), stencil)
          && proposed.terms().get(t) instanceof Duals.RowDual rows) {
        for (int i = 0; i < stencil.rows(); i++) {
          held[stencil.first()[i]] |= rows.u()[i] != 0;
        }
      }
    }
    return held;
  }

  /** Returns the best bound found. On the face it tries again for one that is enough. */
  LowerBound run(double enough) {
    for (int round = 0; round < MOST_ROUNDS && shrinkage.isUseful() && attempt(enough); round++) {}
    return best;
  }

  /** Returns about how much of the last bound was lost to the products' rounding. */
  double rounding() {
    return rounding;
  }

  /** Tries for a bound, and returns whether it has changed the plan for another try. */
  private boolean attempt(double enough) {
    DualPoint point =
        new DualPoint(
            certificate.statement, check.terms, proposed, options.withObjective, shrinkage);
    IntPredicate keptTotals =
        t -> options.correction == Correction.KEEPING_TOTALS && certificate.sharesItsScale(t);
    point.keepTotals(keptTotals);
    List<LimitScale> scales = point.freeMultipliers(keptTotals.or(certificate::ownsItsScale));
    Confinement confinement = new Confinement(certificate.box, held, point);
    Elimination elimination =
        elimination(point, confinement.free(options.onFace, released)).orElse(null);
    if (elimination == null) {
      return giveUp(Obstacle.TOO_MANY_DIRECTIONS, new int[0]);
    }
    Directions directions = elimination.directions(certificate.intercept);
    Projection projection =
        new Projection(
            point.duals(), scales, directions, held.length, certificate.engine.backend(), effort);
    Obstacle obstacle = projection.run();
    if (obstacle != Obstacle.NONE) {
      return giveUp(obstacle, roots(projection.nullVectors.illConditioned, elimination));
    }
    // Running sums would magnify the error of a backend's product.
    Residual residual =
        residual(point, projection.theta(), options.compensated || elimination.hasPivots());
    elimination.eliminate(residual);
    rounding = Vectors.dotOfSizes(residual.radii, check.x, held.length);
    double objective = options.withObjective ? check.evaluation().objective() : 0;
    CompensatedSum inBox = new CompensatedSum();
    double[] slopes = residual.values.clone();
    if (!confinement.settle(residual, check.x, objective, inBox, released)) {
      releaseWeaklyHeld(slopes, residual, elimination.linked());
      return true;
    }
    DualPoint.Inequality inequality = point.inequality();
    if (inequality.excess() > 0) {
      shrinkage = shrinkage.forAll(inequality.excess());
      return true;
    }
    inequality.constant().add(inBox);
    int[] dependent =
        directions.areVariables()
            ? roots(projection.nullVectors.dependent, elimination)
            : new int[0];
    LowerBound bound = new LowerBound(value(inequality), obstacle, dependent, new int[0]);
    boolean first = best.obstacle() != Obstacle.NONE;
    best = first || bound.value() > best.value() ? bound : best;
    // A larger scale costs a share of the whole objective, and shrinking only one of the measure.
    shrinkage = shrinkage.forMeasures(inequality.rise());
    return first && options.onFace && inequality.rise() > 0 && bound.value() < enough;
  }

  /**
   * Differences pass a released variable's residual to its neighbours. So this also releases those
   * whose bounds' multipliers are smaller than the residual that is left. Otherwise each would take
   * a round of its own.
   */
  private void releaseWeaklyHeld(double[] slopes, Residual left, BitSet linked) {
    double unsettled =
        linked.stream().mapToDouble(j -> Math.abs(left.values[j]) + left.radii[j]).sum();
    linked.stream().forEach(j -> released[j] |= held[j] && Math.abs(slopes[j]) < unsettled);
  }

  private boolean giveUp(Obstacle obstacle, int[] illConditioned) {
    if (best.obstacle() != Obstacle.NONE) {
      best = new LowerBound(Double.NEGATIVE_INFINITY, obstacle, new int[0], illConditioned);
    }
    return false;
  }

  /** Offers the rows of differences as pivots, unless the free variables are too many. */
  private Optional<Elimination> elimination(DualPoint point, int[] free) {
    List<LocalDual> offered = new ArrayList<>();
    long rows = 0;
    boolean pivoting = options.correction != Correction.WITHOUT_PIVOTS;
    for (DualPoint.Member member : point.members) {
      LocalDual dual = pivoting ? member.absorbing().orElse(null) : null;
      boolean reads = dual != null && free.length > 0 && free[0] < dual.term.variables();
      if (dual != null && reads && !(options.onFace && member.idle())) {
        offered.add(dual);
        rows += dual.u.length;
      }
    }
    if (!effort.affordsElimination(free.length, rows)) {
      return Optional.empty();
    }
    Elimination elimination = new Elimination(free, held.length);
    for (LocalDual dual : offered) {
      elimination.offer(dual, options.onFace ? shrinkage.leastSlack() : 0);
    }
    return Optional.of(elimination);
  }

  private Residual residual(DualPoint point, double theta, boolean compensated) {
    CompensatedVector sums = new CompensatedVector(held.length);
    for (TermDual dual : point.duals()) {
      dual.addProduct(theta, compensated, sums);
    }
    return new Residual(sums);
  }

  /** {@code mu_0 f(x) >= least} on the feasible set, which is empty if mu_0 = 0 and least > 0. */
  private double value(DualPoint.Inequality inequality) {
    double least = inequality.constant().least();
    if (options.withObjective) {
      Multiplier multiplier = inequality.ofObjective();
      double quotient = least / (multiplier.value() + (least > 0 ? multiplier.spread() : 0));
      CompensatedSum bound = new CompensatedSum();
      bound.add(quotient);
      bound.add(certificate.statement.constant());
      bound.widen(Rounding.UNIT * Math.abs(quotient));
      least = bound.least();
    }
    return Double.isFinite(least) ? least : Double.NEGATIVE_INFINITY;
  }

  private static int[] roots(BitSet directions, Elimination elimination) {
    return directions.isEmpty()
        ? new int[0]
        : directions.stream().map(elimination::root).sorted().toArray();
  }
}
