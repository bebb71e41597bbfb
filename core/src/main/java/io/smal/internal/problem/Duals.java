package io.smal.internal.problem;

import io.smal.internal.atom.Tangent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The dual half of a primal-dual point, as a solver proposes it. Nothing need be true of them, and
 * their arrays are only read.
 *
 * @param multipliers for each function; only those of limits are read
 * @param terms for each part
 */
public record Duals(double[] multipliers, List<Dual> terms) {
  /** One term's dual. A term whose rows live elsewhere has its own kind. */
  public interface Dual {}

  /**
   * A subgradient of each row.
   *
   * @param u without the row weights
   * @param tangent the atom's own minorant, read only if it has no conjugate
   */
  public record RowDual(double[] u, @Nullable Tangent tangent) implements Dual {}

  /** The point at which a quadratic form's tangent is taken. */
  public record PointDual(double[] point) implements Dual {}
}
