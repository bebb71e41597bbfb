package io.smal.stress;

import io.smal.Status;
import java.util.Optional;

/** Chooses the strongest method that a programme allows. None of them calls smal. */
final class Oracle {
  private static final int MOST_VARIABLES = 12;
  private static final int MOST_TABLEAU_ENTRIES = 1200;

  private Oracle() {}

  /** Solves a small polyhedral programme, which may be infeasible or unbounded. */
  static Reference solveLinear(Program program) {
    return LinearProgram.of(program).orElseThrow().solve();
  }

  /** Solves a programme that is bounded below, given a point that is feasible to rounding. */
  static Reference solve(Program program, double[] witness) {
    return exactly(program).orElseGet(() -> Ellipsoid.improve(program, witness));
  }

  private static Optional<Reference> exactly(Program program) {
    if (program.variables() > MOST_VARIABLES) {
      return Optional.empty();
    }
    return LinearProgram.of(program)
        .filter(linear -> linear.size() <= MOST_TABLEAU_ENTRIES)
        .map(LinearProgram::solve)
        // Constraints that were drawn tight at the witness may conflict by a rounding.
        .filter(reference -> reference.status() != Status.INFEASIBLE)
        .or(() -> LeastSquares.solve(program));
  }
}
