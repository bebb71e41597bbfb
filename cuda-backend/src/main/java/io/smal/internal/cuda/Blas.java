package io.smal.internal.cuda;

import static jcuda.jcublas.cublasDiagType.CUBLAS_DIAG_NON_UNIT;
import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_UPPER;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_LEFT;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;

/**
 * cuBLAS for matrices that are stored by row. cuBLAS reads by column, so it sees each as its
 * transpose, and a lower triangle as an upper one. No size may be zero, and no call waits.
 */
final class Blas implements AutoCloseable {
  private final Driver driver;
  private final cublasHandle handle = new cublasHandle();
  private final Pointer zero = scalar(0);
  private final Pointer one = scalar(1);
  private final Pointer minusOne = scalar(-1);

  Blas(Driver driver) {
    this.driver = driver;
    call("cublasCreate", () -> JCublas2.cublasCreate(handle));
  }

  private static Pointer scalar(double value) {
    return Pointer.to(
        ByteBuffer.allocateDirect(Double.BYTES).order(ByteOrder.nativeOrder()).putDouble(0, value));
  }

  /** z = M x, or M' x. M may hold more than 2^31 entries, hence the 64-bit entry point. */
  void multiply(Kernels.Dense matrix, boolean transposed, Address x, Address z) {
    int operation = transposed ? CUBLAS_OP_N : CUBLAS_OP_T;
    long width = matrix.columns();
    call(
        "cublasDgemv",
        () ->
            JCublas2.cublasDgemv_v2_64(
                handle,
                operation,
                width,
                matrix.rows(),
                one,
                matrix.entries(),
                width,
                x,
                1,
                zero,
                z,
                1));
  }

  /**
   * The same for so many vectors, which lie a stride apart, as their products do.
   *
   * @param adding whether to add to the products
   */
  void multiplyBlock(
      Kernels.Dense matrix,
      boolean transposed,
      int count,
      Address vectors,
      long stride,
      boolean adding,
      Address products,
      long productStride) {
    call(
        "cublasDgemm",
        () ->
            JCublas2.cublasDgemm_v2_64(
                handle,
                transposed ? CUBLAS_OP_N : CUBLAS_OP_T,
                CUBLAS_OP_N,
                transposed ? matrix.columns() : matrix.rows(),
                count,
                transposed ? matrix.rows() : matrix.columns(),
                one,
                matrix.entries(),
                matrix.stride(),
                vectors,
                stride,
                adding ? one : zero,
                products,
                productStride));
  }

  /** Adds P' P to the lower triangle of a square matrix that is as wide as P. */
  void addGram(Address panel, int height, int width, Address lower) {
    call(
        "cublasDsyrk",
        () ->
            JCublas2.cublasDsyrk(
                handle,
                CUBLAS_FILL_MODE_UPPER,
                CUBLAS_OP_N,
                width,
                height,
                one,
                panel,
                width,
                one,
                lower,
                width));
  }

  /** Subtracts P P' from a lower triangle. The rows of both lie a stride apart. */
  void subtractSquare(Address panel, int height, int width, Address lower, int stride) {
    call(
        "cublasDsyrk",
        () ->
            JCublas2.cublasDsyrk(
                handle,
                CUBLAS_FILL_MODE_UPPER,
                CUBLAS_OP_T,
                height,
                width,
                minusOne,
                panel,
                stride,
                one,
                lower,
                stride));
  }

  /** Overwrites P with the X that solves X L' = P. The rows of both lie a stride apart. */
  void solve(Address panel, int height, int width, Address lower, int stride) {
    call(
        "cublasDtrsm",
        () ->
            JCublas2.cublasDtrsm(
                handle,
                CUBLAS_SIDE_LEFT,
                CUBLAS_FILL_MODE_UPPER,
                CUBLAS_OP_T,
                CUBLAS_DIAG_NON_UNIT,
                width,
                height,
                one,
                lower,
                stride,
                panel,
                stride));
  }

  private void call(String name, IntSupplier call) {
    driver.blas(name, call);
  }

  @Override
  public void close() {
    driver.release("cublasDestroy", () -> JCublas2.cublasDestroy(handle));
  }
}
