package io.smal.internal.backend;

import static io.smal.internal.backend.TestVectors.dirtyTriangle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The part of {@link BackendContract} that is about dense factors. */
public abstract class FactorContract {
  /** Opens the backend under test. The suite closes it. */
  protected abstract Backend open();

  /** Returns the orders of the matrices to factor. */
  protected List<Integer> orders() {
    return List.of(0, 1, 2, 3, 8, 17, 64, 101);
  }

  @Test
  protected void recoversAKnownCholeskyFactor() {
    try (Backend backend = open()) {
      for (int order : orders()) {
        double[][] root = root(order);
        for (boolean ragged : new boolean[] {true, false}) {
          double[][] lower = square(root, ragged);
          assertThat(backend.factor(lower)).as("order %d", order).isTrue();
          for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
              if (!(Math.abs(lower[i][j] - root[i][j]) <= 1e-12)) {
                fail("order %d: (%d, %d) is %s, not %s", order, i, j, lower[i][j], root[i][j]);
              }
            }
          }
        }
      }
    }
  }

  @Test
  protected void eliminatesTheFirstVariablesAndLeavesTheSchurComplement() {
    try (Backend backend = open()) {
      for (int rows : orders()) {
        int order = Math.max(0, rows - 1);
        double[][] root = root(rows);
        for (int pivots : new int[] {Math.min(order, 1), order / 3, order * 6 / 7, order}) {
          double[][] lower = square(root, true);
          assertThat(backend.eliminate(lower, order, pivots)).isTrue();
          for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
              double expected = j < pivots ? root[i][j] : 0;
              for (int k = pivots; k <= j; k++) {
                expected += root[i][k] * root[j][k];
              }
              if (!(Math.abs(lower[i][j] - expected) <= 1e-11)) {
                fail(
                    "%d of %d: (%d, %d) is %s, not %s", pivots, order, i, j, lower[i][j], expected);
              }
            }
          }
        }
      }
    }
  }

  @Test
  protected void refusesAPivotThatIsNotPositive() {
    try (Backend backend = open()) {
      assertThat(backend.factor(new double[][] {{4}, {2, 1}})).as("a zero pivot").isFalse();
      for (int order : orders()) {
        double[][] root = root(order);
        double[][] matrix = square(root, true);
        for (int k : order == 0 ? new int[0] : new int[] {0, order / 2, order - 1}) {
          for (double change : new double[] {-1.01 * root[k][k] * root[k][k], Double.NaN}) {
            double[][] lower = Specimen.copy(matrix);
            lower[k][k] += change;
            assertThat(backend.factor(lower)).as("order %d, pivot %d", order, k).isFalse();
          }
        }
        assertThat(backend.factor(matrix)).as("order %d, after a refusal", order).isTrue();
      }
    }
  }

  /** Returns a well-conditioned lower triangle with a positive diagonal. */
  private static double[][] root(int order) {
    Random random = new Random(order);
    double[][] root = new double[order][];
    for (int i = 0; i < order; i++) {
      root[i] = random.doubles(i + 1, -1, 1).map(v -> v / Math.sqrt(order)).toArray();
      root[i][i] = 1 + random.nextDouble();
    }
    return root;
  }

  /** Returns the lower triangle of L L'. */
  private static double[][] square(double[][] root, boolean ragged) {
    double[][] lower = dirtyTriangle(root.length, ragged);
    for (int i = 0; i < root.length; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = 0; k <= j; k++) {
          sum += root[i][k] * root[j][k];
        }
        lower[i][j] = sum;
      }
    }
    return lower;
  }
}
