package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.PrimalDual;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Stencil;
import io.smal.internal.problem.TermDefinition;
import java.util.BitSet;
import java.util.Optional;

/** Turns proposed duals into a feasible dual point, whose value is a lower bound. */
final class BoundSearch {
  /** Each round releases variables from their bounds, or draws the duals further inside. */
  private static final int MOST_ROUNDS = 8;

  /** Duals that lie outside by some share are drawn in by so many times that. */
  private static final double OVERSHOOT = 8;

  /** A bound from duals that are drawn in further would be of no use. */
  private static final double MOST_SHRINKAGE = 0.5;

  /**
   * How to search.
   *
   * @param withObjective false to seek a proof of infeasibility, which gives a bound of infinity
   * @param onFace whether to cancel the residual of every variable that is not at rest. That costs
   *     a larger factor, and spares the charge of a loose budget or a wide box.
   * @param compensated whether every product is compensated
   */
  record Options(boolean withObjective, boolean onFace, boolean compensated) {}

  private final Certificate certificate;
  private final PrimalDual proposed;
  private final Options options;
  private final Effort effort;
  private final double objective;
  private final boolean[] held;
  private final boolean[] released;
  private double shrinkage;
  private double rounding;

  BoundSearch(
      Certificate certificate,
      PrimalDual proposed,
      double objective,
      Options options,
      Effort effort) {
    this.certificate = certificate;
    this.proposed = proposed;
    this.objective = objective;
    this.options = options;
    this.effort = effort;
    held = held(certificate.statement, certificate.box, proposed);
    released = new boolean[held.length];
  }

  /** Returns the variables that lie on a bound, or whose bound has a multiplier. */
  private static boolean[] held(Statement statement, Box box, PrimalDual proposed) {
    boolean[] held = new boolean[statement.variables()];
    for (int j = 0; j < held.length; j++) {
      held[j] = proposed.x()[j] == box.lower()[j] || proposed.x()[j] == box.upper()[j];
    }
    for (int t = 0; t < statement.parts().size(); t++) {
      TermDefinition term = statement.parts().get(t).term();
      Stencil stencil = term.stencil().orElse(null);
      if (stencil != null
          && Box.statesBounds(term.atom(), stencil)
          && proposed.duals().get(t) instanceof PrimalDual.RowDual rows) {
        for (int i = 0; i < stencil.rows(); i++) {
          held[stencil.first()[i]] |= rows.u()[i] != 0;
        }
      }
    }
    return held;
  }

  LowerBound run() {
    for (int round = 0; round < MOST_ROUNDS && shrinkage <= MOST_SHRINKAGE; round++) {
      Optional<LowerBound> bound = attempt();
      if (bound.isPresent()) {
        return bound.get();
      }
    }
    return LowerBound.none(Obstacle.NO_FEASIBLE_DUAL);
  }

  /** Returns about how much of the last bound was lost to the products' rounding. */
  double rounding() {
    return rounding;
  }

  /** Returns nothing if it has changed the plan for another attempt. */
  private Optional<LowerBound> attempt() {
    Statement statement = certificate.statement;
    DualPoint point =
        new DualPoint(
            statement, certificate.checks, proposed, options.withObjective, 1 - shrinkage);
    Confinement confinement = new Confinement(certificate.box, held, point);
    Elimination elimination = elimination(point, confinement.free(options.onFace, released));
    Directions directions = elimination.directions(certificate.intercept);
    Projection projection =
        new Projection(
            point.duals(), directions, statement.variables(), certificate.engine.backend(), effort);
    Obstacle obstacle = projection.run();
    int[] illConditioned = roots(projection.illConditioned, elimination);
    if (obstacle != Obstacle.NONE) {
      return Optional.of(
          new LowerBound(Double.NEGATIVE_INFINITY, obstacle, new int[0], illConditioned));
    }
    // Running sums would magnify the error of a backend's product.
    Residual residual =
        residual(point, projection.theta(), options.compensated || elimination.hasPivots());
    elimination.eliminate(residual);
    rounding = Vectors.dotOfSizes(residual.radii, proposed.x(), held.length);
    CompensatedSum inBox = new CompensatedSum();
    if (!confinement.settle(residual, proposed.x(), objective, inBox, released)) {
      return Optional.empty();
    }
    DualPoint.Inequality inequality = point.inequality();
    if (inequality.excess() > 0) {
      shrinkage = OVERSHOOT * (shrinkage + inequality.excess());
      return Optional.empty();
    }
    inequality.constant().add(inBox);
    int[] dependent =
        directions.areVariables() ? roots(projection.dependent, elimination) : new int[0];
    return Optional.of(new LowerBound(value(inequality), obstacle, dependent, illConditioned));
  }

  private Elimination elimination(DualPoint point, int[] free) {
    Elimination elimination = new Elimination(free, held.length);
    for (DualPoint.Member member : point.members) {
      if (!(options.onFace && member.idle())) {
        double leastSlack = options.onFace ? SingleRows.LEAST_SLACK + 2 * shrinkage : 0;
        member.absorbing().ifPresent(dual -> elimination.offer(dual, leastSlack));
      }
    }
    return elimination;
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
    if (inequality.objectiveMultiplier() == 0 && least > 0) {
      return Double.POSITIVE_INFINITY;
    }
    double quotient = least == 0 ? 0 : least / inequality.objectiveMultiplier();
    CompensatedSum bound = new CompensatedSum();
    bound.add(quotient);
    bound.add(certificate.statement.constant());
    bound.widen(4 * Rounding.UNIT * Math.abs(quotient));
    return options.withObjective && Double.isFinite(quotient)
        ? bound.least()
        : Double.NEGATIVE_INFINITY;
  }

  private static int[] roots(BitSet directions, Elimination elimination) {
    return directions.isEmpty()
        ? new int[0]
        : directions.stream().map(elimination::root).sorted().toArray();
  }
}
