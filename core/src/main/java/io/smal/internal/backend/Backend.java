package io.smal.internal.backend;

import io.smal.internal.linalg.DenseElimination;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** An engine for the heavy loops of one solve. One thread at a time calls it. */
public interface Backend extends DenseElimination, AutoCloseable {
  /** Returns the name under which the provider is chosen. */
  String name();

  /** Returns why a device is not in use, as lines of the form "name: reason". */
  default List<String> notes() {
    return List.of();
  }

  /** Tells of passes over a matrix that are sure to come, which may repay starting a device. */
  default void foresee(Matrix matrix, double passes) {}

  /** Makes a matrix ready for products. */
  Products load(Matrix matrix);

  /** The same for a copy of part of a loaded matrix, which a device gathers for itself. */
  default Products load(Matrix copy, Products whole, Submatrix part) {
    return load(copy);
  }

  /**
   * Does what {@link Engine#multiplyColumns} says on a running device, and returns whether it has.
   * There the matrix may be a view of one that is uploaded already, as a copy of its columns
   * cannot.
   */
  default boolean multiplyOnDevice(Matrix matrix, int[] columns, double[][] x, double[][] z) {
    return false;
  }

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

  /** Returns a device's sums over the kernels of some points, which are a matrix's columns. */
  default Optional<KernelProducts> kernelProducts(
      int points, int features, Supplier<DenseMatrix> byFeature) {
    return Optional.empty();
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
