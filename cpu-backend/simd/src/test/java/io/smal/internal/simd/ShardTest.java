package io.smal.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardTest {
  /** The rows are (1, 2), (3, 0) and (0, 4) in the first and last column. The shard has two. */
  @ParameterizedTest
  @ValueSource(ints = {2, 1_000_000})
  void sweepsItsOwnRowsWhetherOrNotTheVectorsFitTheCache(int columns) {
    int last = columns - 1;
    Matrix matrix =
        SparseMatrix.of(
            columns,
            new int[] {0, 2, 3, 4},
            new int[] {0, last, 0, last},
            new double[] {1, 2, 3, 4});
    double[] x = new double[columns];
    x[0] = 5;
    x[last] = 7;
    double[] z = new double[3];
    double[] u = new double[3];
    Shard shard = new Shard(matrix, 1, 3);
    shard.sweep(x, z, (from, to) -> System.arraycopy(z, from, u, from, to - from), u);
    assertThat(z).containsExactly(0, 15, 28);
    assertThat(shard.gradient[0]).isEqualTo(45);
    assertThat(shard.gradient[last]).isEqualTo(112);
  }
}
