package io.smal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MatrixTest {
  private static final double[][] ENTRIES = {{1, 0, 2}, {0, 0, 0}, {0, -3, 4}, {5, 6, 7}};

  static List<Matrix> storages() {
    DenseMatrix top = Matrix.of(new float[] {1, 0, 2}, new float[3], new float[] {0, -3, 4});
    return List.of(
        Matrix.of(ENTRIES),
        DenseMatrix.stack(Matrix.of(ENTRIES[0]), Matrix.of(ENTRIES).selectRows(1, 2, 3)),
        DenseMatrix.stack(top, Matrix.of(new float[] {5, 6, 7})),
        SparseMatrix.of(
            3,
            new int[] {0, 2, 2, 4, 7},
            new int[] {0, 2, 1, 2, 0, 1, 2},
            new double[] {1, 2, -3, 4, 5, 6, 7}));
  }

  private static double[][] entries(Matrix matrix) {
    double[][] entries = new double[matrix.rows()][matrix.columns()];
    for (int i = 0; i < entries.length; i++) {
      int row = i;
      Arrays.setAll(entries[i], j -> matrix.get(row, j));
    }
    return entries;
  }

  @ParameterizedTest
  @MethodSource("storages")
  void rowsMultiplyAndAddWithinTheirWidth(Matrix matrix) {
    assertThat(entries(matrix)).isDeepEqualTo(ENTRIES);
    assertThat(matrix.dotRow(2, new double[] {1, 10, 100, Double.NaN})).isEqualTo(370);
    double[] target = {1, 1, 1, 1};
    matrix.addRow(3, 2, target);
    assertThat(target).containsExactly(11, 13, 15, 1);
  }

  @ParameterizedTest
  @MethodSource("storages")
  void selectionsCompose(Matrix matrix) {
    double[][] expected = {{5, 7}, {1, 2}, {0, 0}, {5, 7}};
    assertThat(entries(matrix.selectRows(3, 0, 1, 3).selectColumns(0, 2))).isDeepEqualTo(expected);
    assertThat(entries(matrix.selectColumns(0, 2).selectRows(3, 0, 1, 3))).isDeepEqualTo(expected);
    assertThat(matrix.selectRows(3, 3).entries()).isEqualTo(6);
    assertThat(matrix.selectRows().columns()).isEqualTo(3);
  }

  @Test
  void sparseColumnsMustIncreaseWithinTheWidth() {
    Matrix matrix = SparseMatrix.of(3, new int[2], new int[0], new double[0]);
    for (int[] columns : new int[][] {{2, 0}, {1, 1}, {-1}, {3}}) {
      refused(() -> matrix.selectColumns(columns), "is out of order or range");
    }
  }

  @Test
  void sparseColumnsAreFoundAcrossWordsOfTheBitSet() {
    int[] all = IntStream.range(0, 200).toArray();
    Matrix row =
        SparseMatrix.of(200, new int[] {0, 200}, all, IntStream.of(all).asDoubleStream().toArray());
    assertThat(entries(row.selectColumns(1, 63, 64, 128, 199))[0])
        .containsExactly(1, 63, 64, 128, 199);
  }

  @Test
  void sharedRowsCanMakeMoreEntriesThanAnArrayHolds() {
    Matrix matrix = Matrix.of(new float[70_000]).selectRows(new int[70_000]);
    assertThat(matrix.entries()).isEqualTo(4_900_000_000L);
    assertThat(matrix.get(69_999, 69_999)).isZero();
  }

  @Test
  void badEntriesAreLocated() {
    int[] starts = {0, 0, 2};
    double[] values = {1, 2};
    refused(() -> Matrix.of(new double[0][]), "at least one row");
    refused(() -> Matrix.of(new double[2], new double[1]), "row 1 has 1 entries, but row 0 has 2");
    refused(() -> Matrix.of(values, new double[] {Double.NaN, 0}), "row 1, column 0 is NaN");
    refused(() -> Matrix.of(new float[] {0, 1 / 0f}), "row 0, column 1 is Infinity");
    refused(() -> DenseMatrix.stack(Matrix.of(values), Matrix.of(new float[2])), "one precision");
    refused(() -> SparseMatrix.of(3, starts, new int[] {1, 1}, values), "row 1 has column 1");
    refused(() -> SparseMatrix.of(3, starts, new int[] {1, 3}, values), "row 1 has column 3");
    refused(() -> SparseMatrix.of(3, starts, new int[1], values), "row 1 lies outside");
    refused(
        () -> SparseMatrix.of(3, starts, new int[] {0, 2}, new double[] {1, Double.NaN}),
        "row 1, column 2 is NaN");
  }

  private static void refused(ThrowingCallable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
  }
}
