package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;

/** How far a point breaks linear rows. A row's excess is relative to the largest product in it. */
public final class RowViolation {
  /** Where all products in a row vanish, its size is this share of what the point's would be. */
  private static final double FLOOR = 0.01;

  /** The point's size counts as at least this share of the variables' units. */
  private static final double LEAST_EXTENT = 1e-6;

  private RowViolation() {}

  /** Returns the largest relative excess of an indicator's rows, which are z at x. */
  public static double of(Atom atom, AffineMap map, double[] x, double[] z, Units units) {
    double extent = 0;
    double largest = 0;
    for (int i = 0; i < z.length; i++) {
      double excess = Double.isNaN(z[i]) ? z[i] : atom.excess(z[i]);
      if (excess != 0) {
        extent = extent > 0 ? extent : extent(x, map.variables(), units);
        largest = Math.max(largest, excess / size(map, i, x, FLOOR * extent, units));
      }
    }
    return largest;
  }

  private static double extent(double[] x, int variables, Units units) {
    double extent = LEAST_EXTENT;
    for (int j = 0; j < variables; j++) {
      extent = Math.max(extent, Math.abs(x[j]) / units.variable(j));
    }
    return Math.min(1, extent);
  }

  private static double size(AffineMap map, int i, double[] x, double floor, Units units) {
    Maps.Row row = Maps.row(map, i);
    double size = Math.abs(map.offsets()[i]) / Math.max(1, row.indices().length);
    double smallest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < row.indices().length; k++) {
      double entry = Math.abs(row.values()[k]);
      size = Math.max(size, entry * Math.abs(x[row.indices()[k]]));
      smallest =
          entry > 0 ? Math.min(smallest, entry * units.variable(row.indices()[k])) : smallest;
    }
    return Double.isFinite(smallest) ? Math.max(size, floor * smallest) : size;
  }
}
