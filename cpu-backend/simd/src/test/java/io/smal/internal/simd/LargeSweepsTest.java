package io.smal.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** A lasso so large that its sweeps are shared between threads. */
class LargeSweepsTest {
  private static final int ROWS = 2500;
  private static final int COLUMNS = 1500;
  private static final double PENALTY = 0.01;

  @Test
  void meetsTheOptimalityConditionsAlikeOnAnyThreads() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = new double[ROWS][];
    Arrays.setAll(rows, i -> random.doubles(COLUMNS, -1, 1).toArray());
    Matrix matrix = Matrix.of(rows);
    double[] response = random.doubles(ROWS, -3, 3).toArray();
    Problem problem =
        Problem.minimize(
            Functions.mean(Elementwise.halfSquare(), Operator.of(matrix).minus(response))
                .plus(Functions.l1().times(PENALTY)));
    Solver solver = Solver.defaults().withBackend("cpu");
    Solution solution = solver.withThreads(1).solve(problem);
    double[] x = solution.point();
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solver.withThreads(3).solve(problem).point()).isEqualTo(x);

    double[] slopes = new double[COLUMNS];
    for (int i = 0; i < ROWS; i++) {
      matrix.addRow(i, (matrix.dotRow(i, x) - response[i]) / ROWS, slopes);
    }
    for (int j = 0; j < COLUMNS; j++) {
      double allowed = (x[j] == 0 ? PENALTY : 0) + 1e-6;
      assertThat(slopes[j]).isCloseTo(-PENALTY * Math.signum(x[j]), within(allowed));
    }
  }
}
