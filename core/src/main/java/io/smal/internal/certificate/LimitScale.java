package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Lets a limit's multiplier be corrected, by scaling the duals y of all its terms together. That
 * acts as one more row of B, {@code y'B}, whose room is one.
 */
final class LimitScale {
  private final List<LocalDual> duals;
  private double[] row = {};

  LimitScale(List<LocalDual> duals) {
    this.duals = duals;
    duals.forEach(LocalDual::allowScaling);
  }

  /** Adds its row, for duals that have no corrections yet. */
  void addGram(Directions directions, GramMatrix gram) {
    CompensatedVector residual = new CompensatedVector(directions.variables());
    duals.forEach(dual -> dual.addResidual(directions, residual));
    row = new double[directions.count()];
    Arrays.setAll(row, directions.products(residual)::value);
    gram.addRow(1, row.length, Maps.range(row.length), row, row);
  }

  /** Takes its part of the correction by some coefficients of the directions. */
  void correct(double[] coefficients) {
    double growth = Vectors.dot(row, coefficients, row.length);
    duals.forEach(dual -> dual.grow(growth));
  }
}
