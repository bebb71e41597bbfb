package io.smal.internal.backend;

import io.smal.matrix.BlockMatrix;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;

/**
 * What work costs the host, and how much of it repays a device. Times are rough nanoseconds, the
 * same on any machine so that runs repeat. Those of the device are judgements: none was measured.
 */
final class BreakEven {
  /** The time of an entry in a product. A dense one is vectorised, and a sparse one is gathered. */
  private static final double DENSE_ENTRY = 0.3;

  private static final double SPARSE_ENTRY = 2;

  /** The time of a multiply-add in a blocked dense product. */
  private static final double BLOCKED_ENTRY = 0.03;

  /** A kernel's formula costs about as much as so many features. */
  private static final int KERNEL_FORMULA = 30;

  /** Starting the context and cuBLAS. */
  private static final double START = 1e9;

  /** Uploading a byte, so that a matrix of doubles costs eight passes. */
  private static final double UPLOADED_BYTE = 0.3;

  /** Waiting for the device, and sending it a number and getting one back. */
  private static final double WAIT = 4e4;

  private static final double EXCHANGED_NUMBER = 3;

  /** Work goes to the device if it would take the host so many times as long as the exchange. */
  private static final double MARGIN = 4;

  private BreakEven() {}

  /** Returns the host's time for one product. */
  static double pass(Matrix matrix) {
    if (matrix instanceof BlockMatrix block) {
      return block(block.features(), block.outputs());
    }
    return (matrix instanceof DenseMatrix ? DENSE_ENTRY : SPARSE_ENTRY) * matrix.entries();
  }

  /** Returns the host's time for a product with so many vectors. */
  static double block(Matrix matrix, int vectors) {
    return pass(matrix) * (1 + vectors * BLOCKED_ENTRY / DENSE_ENTRY);
  }

  /** Returns the host's time for a Gram matrix of some columns, on the rows that have weight. */
  static double gram(Matrix matrix, double[] weights, int columns) {
    double rows = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      rows += weights[i] == 0 ? 0 : 1;
    }
    double density = matrix.entries() / Math.max(1.0, (double) matrix.rows() * matrix.columns());
    double product = matrix instanceof DenseMatrix ? BLOCKED_ENTRY : SPARSE_ENTRY;
    return rows * density * columns * (DENSE_ENTRY + product * density * columns / 2);
  }

  /** Returns the host's time for eliminating some variables of a dense symmetric matrix. */
  static double elimination(double order, double pivots) {
    return BLOCKED_ENTRY * (Math.pow(order, 3) - Math.pow(order - pivots, 3)) / 3;
  }

  /** Returns the host's time for some columns of a kernel. */
  static double kernelColumns(int points, int features, int columns) {
    return DENSE_ENTRY * points * columns * (features + KERNEL_FORMULA);
  }

  /** Returns whether work repays an exchange of so many numbers with a device that is running. */
  static boolean repaysExchange(double work, double numbers) {
    return work >= MARGIN * (WAIT + EXCHANGED_NUMBER * numbers);
  }

  /**
   * Returns whether work repays starting a device and uploading so many bytes. The upload counts
   * twice, because the work that is left is only a guess, and a short fit must not lose.
   */
  static boolean repaysStart(double work, double bytes) {
    return work >= START + 2 * UPLOADED_BYTE * bytes;
  }
}
