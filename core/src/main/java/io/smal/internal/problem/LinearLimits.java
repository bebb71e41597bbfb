package io.smal.internal.problem;

import io.smal.internal.atom.Interval;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Rounding;
import java.util.Optional;

/** Restates a limit on a linear function as a row, which can be stacked with others. */
public final class LinearLimits {
  private LinearLimits() {}

  /**
   * Returns the indicator of {@code weight term(x) <= limit}, if that is one row with the same
   * multiplier and needs no rounding.
   */
  public static Optional<TermDefinition> asRow(double weight, TermDefinition term, double limit) {
    if (!(term instanceof LocalTerm local
        && local.atom().linear()
        && local.map().rows() == 1
        && weight * local.weights()[0] == 1)) {
      return Optional.empty();
    }
    AffineMap map = local.map();
    double offset = map.offsets()[0] - limit;
    if (Rounding.ofSum(map.offsets()[0], -limit, offset) != 0) {
      return Optional.empty();
    }
    return Optional.of(
        new LocalTerm(
            Interval.NONPOSITIVE,
            map.withRows(map.signs(), new double[] {offset}),
            AffineMap.ones(1)));
  }
}
