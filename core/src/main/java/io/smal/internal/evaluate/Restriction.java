package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A term as a function of some of its variables, with the others at zero.
 *
 * @param rows the term's row behind each of the restricted term's
 */
record Restriction(LocalTerm definition, int[] rows) {
  /**
   * Copies the columns of the given increasing variables, and drops the rows that are left idle.
   */
  static Restriction of(Atom atom, LinearPart linear, double[] weights, int[] variables) {
    AffineMap narrow = selectVariables(linear, variables);
    int[] live = liveRows(atom, narrow);
    Optional<Atom> onLive = live.length < narrow.rows() ? atom.onRows(live) : Optional.empty();
    if (onLive.isEmpty()) {
      return new Restriction(new LocalTerm(atom, narrow, weights), Maps.range(narrow.rows()));
    }
    return new Restriction(
        new LocalTerm(onLive.get(), Maps.selectRows(narrow, live), Maps.pick(weights, live)), live);
  }

  private static AffineMap selectVariables(LinearPart linear, int[] variables) {
    AffineMap map = linear.map();
    int width = map.matrix().columns();
    int[] columns = Maps.below(variables, width);
    linear.countShare((double) columns.length / Math.max(1, width));
    return new AffineMap(
        columns.length == width ? map.matrix() : linear.products().selectColumns(columns),
        Maps.pick(map.scales(), columns),
        Maps.pick(map.shift(), columns),
        map.intercept() < 0 ? -1 : Arrays.binarySearch(variables, map.intercept()),
        map.signs(),
        map.offsets());
  }

  /** The rows that still read a variable, or that matter without one. */
  private static int[] liveRows(Atom atom, AffineMap map) {
    if (!(map.matrix() instanceof SparseMatrix matrix) || map.intercept() >= 0) {
      return Maps.range(map.rows());
    }
    return IntStream.range(0, map.rows())
        .filter(i -> matrix.end(i) > matrix.start(i) || matters(atom, map.offsets()[i]))
        .toArray();
  }

  private static boolean matters(Atom atom, double constant) {
    return atom.indicator() ? atom.excess(constant) > 0 : constant != 0;
  }
}
