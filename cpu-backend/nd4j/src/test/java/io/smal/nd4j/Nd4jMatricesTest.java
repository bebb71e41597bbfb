package io.smal.nd4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import io.smal.matrix.DenseMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

final class Nd4jMatricesTest {
  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "HALF", "INT", "LONG"})
  void copiesEveryOrderAndView(DataType type) {
    double[][] table = {{1, 2, 3}, {4, 5, 6}};
    INDArray array = Nd4j.createFromArray(table).castTo(type);
    assertThat(Nd4jMatrices.copyOf(array).isSinglePrecision()).isEqualTo(type == DataType.FLOAT);
    assertCopy(array, table);
    assertCopy(array.dup('f'), table);
    assertCopy(array.transpose(), new double[][] {{1, 4}, {2, 5}, {3, 6}});
    assertCopy(array.get(all(), interval(0, 2, 3)), new double[][] {{1, 3}, {4, 6}});
    assertCopy(array.get(interval(1, 2), all()), new double[][] {{4, 5, 6}});
    assertCopy(array.get(all(), interval(1, 2)), new double[][] {{2}, {5}});
    assertCopy(array.get(interval(1, 2), interval(2, 3)), new double[][] {{6}});
  }

  @Test
  void readsBooleansAsZeroAndOne() {
    assertCopy(Nd4j.createFromArray(new boolean[][] {{true, false}}), new double[][] {{1, 0}});
  }

  @Test
  void refusesWhatIsNotAFiniteMatrix() {
    assertRefused(Nd4j.zeros(2, 3, 4), "[2, 3, 4]");
    assertRefused(Nd4j.createFromArray(1.0, 2.0), "[2]");
    assertRefused(Nd4j.create(DataType.DOUBLE, 0, 3), "rows and columns");
    assertRefused(Nd4j.create("a", "b").reshape(1, 2), "needs numbers");
    assertRefused(Nd4j.createFromArray(new double[][] {{1, Double.NaN}}), "row 0, column 1 is NaN");
  }

  private static void assertRefused(INDArray array, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nd4jMatrices.copyOf(array))
        .withMessageContaining(message);
  }

  private static void assertCopy(INDArray array, double[][] expected) {
    DenseMatrix matrix = Nd4jMatrices.copyOf(array);
    double[][] actual = new double[matrix.rows()][matrix.columns()];
    for (int i = 0; i < actual.length; i++) {
      matrix.addRow(i, 1, actual[i]);
    }
    assertThat(actual).isDeepEqualTo(expected);
  }
}
