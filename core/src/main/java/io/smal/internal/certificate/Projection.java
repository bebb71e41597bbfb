package io.smal.internal.certificate;

import io.smal.internal.backend.Backend;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.VerifiedCholesky;
import java.util.Arrays;
import java.util.List;

/**
 * Corrects the duals y until {@code B'y = 0}, where B is the problem's matrix times its free
 * directions.
 *
 * <p>With P the rows' room and {@code G = B' P^2 B}, the correction {@code -P^2 B G^-1 B'y} does
 * that exactly. It is {@code P v} with {@code |v| = theta = sqrt(y'B G^-1 B'y)}. It is computed and
 * applied until theta is negligible, and the bound then allows for one more of that length.
 */
final class Projection {
  /** A last correction of this share of the room costs less than rounding does. */
  private static final double NEGLIGIBLE_LENGTH = 1e-18;

  /** Corrections that level off above this are being held up by the factor's error. */
  private static final double LONGEST_LENGTH = 1e-12;

  private static final int MOST_CORRECTIONS = 12;
  private static final int MOST_FACTORS = 12;

  /** So few directions cost no more in twice the precision, which spares a second try. */
  private static final int MOST_DIRECTIONS_ALWAYS_DOUBLED = 4;

  private final List<TermDual> duals;
  private final List<LimitScale> scales;
  private final Directions directions;
  private final int variables;
  private final Backend backend;
  private final Effort effort;

  final NullVectors nullVectors;

  private double theta;

  Projection(
      List<TermDual> duals,
      List<LimitScale> scales,
      Directions directions,
      int variables,
      Backend backend,
      Effort effort) {
    this.duals = duals;
    this.scales = scales;
    this.directions = directions;
    this.variables = variables;
    this.backend = backend;
    this.effort = effort;
    nullVectors = new NullVectors(duals, directions, effort);
  }

  /** Returns the length of the last correction, once {@link #run} has succeeded. */
  double theta() {
    return theta;
  }

  /** Returns what stood in the way, if anything did. */
  Obstacle run() {
    boolean doubled =
        directions.count() <= MOST_DIRECTIONS_ALWAYS_DOUBLED || !directions.areVariables();
    for (int round = 0; round < MOST_FACTORS && directions.count() > 0; round++) {
      if (!effort.affordsFactor(directions, doubled)) {
        return round == 0 ? Obstacle.TOO_MANY_DIRECTIONS : Obstacle.NO_FEASIBLE_DUAL;
      }
      GramMatrix gram = new GramMatrix(directions.count(), doubled);
      for (TermDual dual : duals) {
        dual.forgetCorrections();
        dual.addGram(directions, gram);
      }
      scales.forEach(scale -> scale.addGram(directions, gram));
      VerifiedCholesky factor = new VerifiedCholesky(gram, backend::factor);
      boolean converged = correct(factor);
      if (dropExhaustedRows()) {
        continue;
      }
      if ((converged || (doubled && theta < 1)) && nullVectors.existFor(gram, factor)) {
        return Obstacle.NONE;
      }
      if (doubled) {
        return nullVectors.illConditioned.isEmpty()
            ? Obstacle.NO_FEASIBLE_DUAL
            : Obstacle.ILL_CONDITIONED;
      }
      doubled = true;
    }
    return directions.count() == 0 ? Obstacle.NONE : Obstacle.NO_FEASIBLE_DUAL;
  }

  private boolean correct(VerifiedCholesky factor) {
    double before = Double.POSITIVE_INFINITY;
    for (int count = 0; ; count++) {
      CompensatedVector residual = new CompensatedVector(variables);
      for (TermDual dual : duals) {
        dual.addResidual(directions, residual);
      }
      CompensatedVector products = directions.products(residual);
      theta = factor.inverseNorm(products);
      if (!(NEGLIGIBLE_LENGTH < theta && theta < before / 2 && count < MOST_CORRECTIONS)) {
        return theta <= LONGEST_LENGTH;
      }
      before = theta;
      double[] descent = new double[directions.count()];
      Arrays.setAll(descent, a -> -products.value(a));
      double[] coefficients = factor.solve(descent);
      scales.forEach(scale -> scale.correct(coefficients));
      double[] d = directions.combine(coefficients, variables);
      for (TermDual dual : duals) {
        dual.correct(directions, d);
      }
    }
  }

  private boolean dropExhaustedRows() {
    boolean dropped = false;
    for (TermDual dual : duals) {
      dropped |= dual.dropExhaustedRows();
    }
    return dropped;
  }
}
