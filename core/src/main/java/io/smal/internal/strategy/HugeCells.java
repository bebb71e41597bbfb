package io.smal.internal.strategy;

import io.smal.internal.atom.Conjugate;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Discounts the rows that have a huge cell and lie on the flat side of their loss. Such a cell
 * makes its variable's scale tiny, and yet the variable may have far to go, away from that row. An
 * optimum that leaves those rows on the flat side is one of the original problem too.
 */
final class HugeCells {
  /** A cell is huge from so many times the geometric mean of its column's entries. */
  private static final double HUGE = 1e3;

  /** A row is on the flat side if it adds this share of a typical row's part to the gradient. */
  private static final double NEGLIGIBLE_SLOPE = 1e-3;

  private HugeCells() {}

  /** Returns the problem with those rows discounted, if the terms' present duals show any. */
  static Optional<Statement> discounted(Statement statement, List<Term> terms) {
    List<Statement.Part> parts = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      Statement.Part part = statement.parts().get(t);
      if (!(part.term() instanceof LocalTerm term)) {
        return Optional.empty();
      }
      if (hasFlatSide(term) && terms.get(t).evaluator.dual() instanceof Duals.RowDual dual) {
        double[] weights = weights(term, dual.u());
        if (!Arrays.equals(weights, term.weights())) {
          LocalTerm lighter = new LocalTerm(term.atom(), term.map(), weights);
          part = new Statement.Part(part.function(), part.weight(), lighter);
        }
      }
      parts.add(part);
    }
    return parts.equals(statement.parts())
        ? Optional.empty()
        : Optional.of(
            new Statement(
                statement.variables(), statement.constant(), statement.functions(), parts));
  }

  private static boolean hasFlatSide(LocalTerm term) {
    return term.atom().separable()
        && !term.atom().indicator()
        && term.atom().conjugate().filter(Conjugate::endsAtZero).isPresent();
  }

  /** Returns weights under which those rows add no more to a column's variance than others do. */
  private static double[] weights(LocalTerm term, double[] u) {
    double[] sizes = columnSizes(term.map());
    double negligible = NEGLIGIBLE_SLOPE * Conjugate.typical(u);
    double[] weights = term.weights().clone();
    for (int i = 0; i < weights.length; i++) {
      Maps.Row row = Maps.row(term.map(), i);
      double ratio = 0;
      for (int k = 0; k < row.indices().length; k++) {
        ratio = Math.max(ratio, Math.abs(row.values()[k]) / sizes[row.indices()[k]]);
      }
      if (ratio > HUGE && Math.abs(u[i]) * ratio <= negligible) {
        weights[i] = Math.max(Double.MIN_NORMAL, weights[i] / ratio / ratio);
      }
    }
    return weights;
  }

  /** Returns about the geometric mean of the sizes of each column's entries that are not zero. */
  private static double[] columnSizes(AffineMap map) {
    double[] exponents = new double[map.variables()];
    int[] counts = new int[exponents.length];
    for (int i = 0; i < map.rows(); i++) {
      Maps.Row row = Maps.row(map, i);
      for (int k = 0; k < row.indices().length; k++) {
        if (row.values()[k] != 0) {
          exponents[row.indices()[k]] += Math.getExponent(row.values()[k]);
          counts[row.indices()[k]]++;
        }
      }
    }
    double[] sizes = new double[exponents.length];
    Arrays.setAll(sizes, j -> Math.pow(2, exponents[j] / Math.max(1, counts[j])));
    return sizes;
  }
}
