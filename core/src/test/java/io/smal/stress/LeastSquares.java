package io.smal.stress;

import java.util.Arrays;
import java.util.Optional;

/** Minimises squares and linear terms by exact elimination on the normal equations. */
final class LeastSquares {
  private LeastSquares() {}

  /** Returns the optimum, if the objective is quadratic and a free minimiser is feasible. */
  static Optional<Reference> solve(Program program) {
    if (!program.objective.terms().stream()
        .allMatch(term -> term.shape().equals(Shape.SQUARE) || term.shape().equals(Shape.LINEAR))) {
      return Optional.empty();
    }
    return minimizer(program.objective, program.variables())
        .filter(x -> program.violation(x) == 0)
        .map(x -> Reference.optimal(program.objective.value(x), "least squares"));
  }

  /** Returns a minimiser to 256 bits, with dependent columns at zero, if there is one. */
  static Optional<Dyadic[]> minimizer(Expression quadratic, int n) {
    Tableau normal = new Tableau(n, n + 1);
    for (Term term : quadratic.terms()) {
      term.rows().forEach(row -> add(term, row, normal));
    }
    for (int j = 0; j < n; j++) {
      // The Schur complement is semidefinite, so a zero on its diagonal has a row of zeros.
      if (normal.entries[j][j].signum() != 0) {
        normal.pivot(j, j);
      } else if (normal.entries[j][n].signum() != 0) {
        return Optional.empty();
      }
    }
    return Optional.of(
        Arrays.stream(normal.entries)
            .map(row -> row[n].negate().divide(normal.denominator))
            .toArray(Dyadic[]::new));
  }

  /** Adds a row's Hessian, and in the last column its gradient at zero. */
  private static void add(Term term, Row row, Tableau normal) {
    int last = normal.entries.length;
    int[] indices = row.indices();
    Dyadic[] values = Dyadic.of(row.values());
    boolean linear = term.shape().equals(Shape.LINEAR);
    for (int k = 0; k < indices.length; k++) {
      Dyadic weighted = values[k].times(term.weight());
      normal.add(indices[k], last, linear ? weighted : weighted.times(row.offset()));
      for (int l = 0; l < indices.length && !linear; l++) {
        normal.add(indices[k], indices[l], weighted.times(values[l]));
      }
    }
  }
}
