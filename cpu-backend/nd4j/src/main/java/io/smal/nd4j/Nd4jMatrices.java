package io.smal.nd4j;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Turns ND4J arrays into matrices, which any backend accepts. */
public final class Nd4jMatrices {
  private Nd4jMatrices() {}

  /**
   * Copies an array of two dimensions, in any order or view. Floats stay floats, and other numbers
   * and booleans become doubles.
   *
   * @throws IllegalArgumentException if the array is empty, has another rank, holds text, or has an
   *     entry that is not finite
   */
  public static DenseMatrix copyOf(INDArray array) {
    if (array.rank() != 2 || array.isEmpty() || array.length() == 0) {
      throw new IllegalArgumentException(
          "a matrix needs rows and columns, but the shape is " + Arrays.toString(array.shape()));
    }
    DataType type = array.dataType();
    if (!type.isNumerical() && type != DataType.BOOL) {
      throw new IllegalArgumentException("a matrix needs numbers, but the array holds " + type);
    }
    return type == DataType.FLOAT
        ? Matrix.of(array.toFloatMatrix())
        : Matrix.of(array.castTo(DataType.DOUBLE).toDoubleMatrix());
  }
}
