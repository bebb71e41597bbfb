package io.smal.internal.inner.coordinate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class UpdatedCholeskyTest {
  private static final int HEIGHT = 300;

  private final SplittableRandom random = new SplittableRandom(1);
  private final UpdatedCholesky factor = new UpdatedCholesky(new ScalarBackend());
  private final List<double[]> columns = new ArrayList<>();

  private double[] products(double[] v) {
    return columns.stream().mapToDouble(column -> Vectors.dot(column, v, HEIGHT)).toArray();
  }

  private void append(int count) {
    double[][] rows = new double[count][];
    for (int k = 0; k < count; k++) {
      columns.add(random.doubles(HEIGHT, -1, 1).toArray());
      rows[k] = products(columns.get(columns.size() - 1));
    }
    factor.append(rows);
  }

  @Test
  void solvesTheNormalEquationsAsColumnsComeAndGo() {
    for (int round = 0; round < 8; round++) {
      append(random.nextInt(8, 40));
      double[] residual = random.doubles(HEIGHT).toArray();
      double[] solved = products(residual);
      factor.solveLower(solved);
      for (int removals = 0; removals < 7; removals++) {
        int variable = random.nextInt(columns.size());
        columns.remove(variable);
        factor.remove(variable, solved);
      }
      factor.solveUpper(solved);
      for (int k = 0; k < columns.size(); k++) {
        for (int i = 0; i < HEIGHT; i++) {
          residual[i] -= solved[k] * columns.get(k)[i];
        }
      }
      assertThat(products(residual)).containsExactly(new double[columns.size()], within(1e-8));
    }
  }
}
