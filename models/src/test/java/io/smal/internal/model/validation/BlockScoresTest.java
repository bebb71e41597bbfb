package io.smal.internal.model.validation;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Session;
import io.smal.Solver;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import org.junit.jupiter.api.Test;

class BlockScoresTest {
  /** Spread over all the columns, these vectors would take 80 GB. */
  @Test
  void emptyModelsNeedNoBlock() {
    Matrix wide = SparseMatrix.of(1_000_000, new int[] {0, 1}, new int[] {7}, new double[] {2});
    try (Session session = Solver.defaults().openSession()) {
      assertThat(BlockScores.of(wide, new int[10_000][0], new double[10_000][0], session))
          .isEqualTo(new double[10_000][1]);
    }
  }
}
