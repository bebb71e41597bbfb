package io.smal.internal.backend;

import io.smal.internal.linalg.DenseElimination;
import io.smal.matrix.Matrix;
import java.util.Optional;

/** An engine for the heavy loops of one solve. One thread at a time calls it. */
public interface Backend extends DenseElimination, AutoCloseable {
  /** Returns the name under which the provider is chosen. */
  String name();

  /** Makes a matrix ready for products. A device uploads it here, once. */
  Products load(Matrix matrix);

  /**
   * Overwrites the lower triangle of a symmetric matrix with its Cholesky factor. Row i of the
   * argument has at least i + 1 entries. Those past the diagonal may be overwritten.
   *
   * @return false if a pivot is not positive, which leaves the matrix undefined
   */
  boolean factor(double[][] lower);

  /** Returns the operations on vectors in the host's memory. */
  default VectorKernels vectors() {
    return ScalarVectors.INSTANCE;
  }

  /** Returns whether the data lies in another memory, where {@link #stepper} keeps the iterates. */
  default boolean isDevice() {
    return false;
  }

  /**
   * Returns a stepper that keeps the whole AG loop on the device. Without one, the solver steps on
   * the host and calls this backend for the products.
   */
  default Optional<Stepper> stepper(SmoothProblem problem) {
    return Optional.empty();
  }

  /** Releases threads, and the device memory of all that this backend has handed out. */
  @Override
  void close();
}
