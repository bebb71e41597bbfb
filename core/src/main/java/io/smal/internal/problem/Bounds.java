package io.smal.internal.problem;

import io.smal.internal.atom.Interval;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import java.util.Arrays;
import java.util.Optional;

/**
 * Restates a limit on the largest size of some variables as bounds on each. Bounds need no
 * smoothing, and many of them can become active in one step.
 */
public final class Bounds {
  private Bounds() {}

  /**
   * Returns the indicator of {@code weight term(x) <= limit}, if that is such a limit. Its
   * multipliers sum to the limit's.
   */
  public static Optional<TermDefinition> of(double weight, TermDefinition term, double limit) {
    if (!(limit > 0 && term instanceof LocalTerm local && local.atom().maxNorm())) {
      return Optional.empty();
    }
    Stencil stencil = local.stencil().orElse(null);
    if (stencil == null || !stencil.isDiagonal() || !stencil.isHomogeneous()) {
      return Optional.empty();
    }
    int[] columns = new int[2 * stencil.rows()];
    double[] entries = new double[columns.length];
    double[] offsets = new double[columns.length];
    Arrays.setAll(columns, i -> stencil.first()[i / 2]);
    Arrays.setAll(entries, i -> (i % 2 == 0 ? weight : -weight) * stencil.firstValue()[i / 2]);
    Arrays.fill(offsets, -limit);
    double[] ones = AffineMap.ones(columns.length);
    AffineMap map = AffineMap.of(Maps.selection(term.variables(), columns, entries));
    return Optional.of(new LocalTerm(Interval.NONPOSITIVE, map.withRows(ones, offsets), ones));
  }
}
