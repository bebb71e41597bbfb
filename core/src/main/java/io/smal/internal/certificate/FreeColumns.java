package io.smal.internal.certificate;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.SeparableProblem;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A loss in its free variables alone, in which its duals are corrected at little cost. */
final class FreeColumns {
  /**
   * A dual that is exactly orthogonal to the free columns.
   *
   * @param dependent the coefficients that were taken as exact combinations of others
   */
  record Corrected(LocalDual dual, int[] dependent) {}

  private final int[] free;
  private final LocalTerm term;
  private final Directions directions;

  FreeColumns(SeparableProblem problem) {
    free = of(problem);
    AffineMap map = problem.loss().map();
    Matrix columns =
        free.length > 0
            ? map.matrix().selectColumns(free)
            : SparseMatrix.of(0, new int[map.rows() + 1], new int[0], new double[0]);
    int intercept = map.intercept() < 0 ? -1 : free.length;
    double[] scales = Maps.pick(map.scales(), free);
    term =
        new LocalTerm(
            problem.loss().atom(),
            new AffineMap(
                columns, scales, new double[free.length], intercept, map.signs(), map.offsets()),
            problem.loss().weights());
    // The intercept comes first, so that it is never the one that repeats the others.
    int count = term.variables();
    directions =
        Directions.of(
            count,
            Maps.range(count),
            j -> new Maps.Row(new int[] {(j + count - free.length) % count}, new double[] {1}));
  }

  /** Returns the coefficients that no measure reads. */
  static int[] of(SeparableProblem problem) {
    double[] squares = problem.measures().squares;
    return Arrays.stream(problem.measures().exempt()).filter(j -> squares[j] == 0).toArray();
  }

  /** Corrects the rows' gradients u. Any thread may ask. */
  Optional<Corrected> correct(double[] u, double weight) {
    try (Engine engine = new Engine(new ScalarBackend())) {
      LocalDual dual = new LocalCheck(term, engine).dual(new Duals.RowDual(u, null), weight, 1);
      int count = directions.count();
      Effort effort = new Effort(Double.POSITIVE_INFINITY, 0, 1, work -> true);
      Projection projection =
          new Projection(List.of(dual), List.of(), directions, count, engine.backend(), effort);
      if (projection.run() != Obstacle.NONE) {
        return Optional.empty();
      }
      dual.allowFor(projection.theta());
      int[] dependent =
          projection.nullVectors.dependent.stream()
              .map(d -> free[d - count + free.length])
              .toArray();
      return Optional.of(new Corrected(dual, dependent));
    }
  }
}
