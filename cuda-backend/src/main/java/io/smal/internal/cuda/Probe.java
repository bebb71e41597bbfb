package io.smal.internal.cuda;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.Products;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/** Has a card compute two products whose answer is known, before it is trusted with a solve. */
final class Probe {
  private Probe() {}

  /** Doubles go to cuBLAS, and floats to one of our kernels. */
  static void check(Backend backend, int number) {
    check(backend, number, "cuBLAS", Matrix.of(new double[] {1, 2, 3}, new double[] {4, 5, 6}));
    check(backend, number, "a kernel", Matrix.of(new float[] {1, 2, 3}, new float[] {4, 5, 6}));
  }

  private static void check(Backend backend, int number, String engine, Matrix matrix) {
    double[] z = new double[2];
    try (Products products = backend.load(matrix)) {
      products.multiply(new double[] {100, 10, 1}, z);
    }
    if (!Arrays.equals(z, new double[] {123, 456})) {
      throw new BackendException(
          "CUDA device %s gave a wrong product from %s: %s"
              .formatted(number, engine, Context.FAULT_REMEDY));
    }
  }
}
