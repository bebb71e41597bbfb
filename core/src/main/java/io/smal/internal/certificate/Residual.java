package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.Rounding;

/** The slope r of the dual's affine function, each entry within a radius, as it is dealt with. */
final class Residual {
  final double[] values;
  final double[] radii;

  Residual(CompensatedVector sums) {
    values = new double[sums.length()];
    radii = new double[sums.length()];
    for (int j = 0; j < values.length; j++) {
      values[j] = sums.value(j);
      radii[j] = sums.radius(j);
    }
  }

  void add(int variable, double value, double radius) {
    values[variable] += value;
    radii[variable] += radius + 2 * Rounding.UNIT * (Math.abs(value) + Math.abs(values[variable]));
  }

  /** Notes that a variable's residual is now exactly zero. */
  void settle(int variable) {
    values[variable] = radii[variable] = 0;
  }

  boolean isSettled(int variable) {
    return values[variable] == 0 && radii[variable] == 0;
  }

  /** Moves the dual of a row so that, through the given entry, it cancels a residual. */
  static void absorb(
      double value, double radius, double entry, int row, double[] moves, double[] errors) {
    double move = -value / entry;
    moves[row] += move;
    errors[row] +=
        radius / Math.abs(entry) + 4 * Rounding.UNIT * (Math.abs(move) + Math.abs(moves[row]));
  }
}
