package io.smal.internal.cuda;

import io.smal.internal.linalg.Triangles;

/**
 * The Cholesky factorisation, a panel of columns at a time. One block factors the panel's diagonal,
 * and cuBLAS solves the rows below it and updates the rest. The host waits only for the result.
 */
final class Cholesky {
  private Cholesky() {}

  /** Does what {@link CudaBackend#eliminate} says. */
  static boolean eliminate(Device device, double[][] lower, int order, int pivots) {
    // The argument must outlive a failure in the middle of the download.
    double[][] result = Triangles.create(order);
    try (Memory memory = device.memory()) {
      Square square = new Square(device, memory, order);
      square.upload(lower);
      for (int from = 0; from < pivots; from += device.tuning.choleskyRows()) {
        eliminatePanel(device, square, from, Math.min(pivots, from + device.tuning.choleskyRows()));
      }
      square.download(result);
    }
    for (int i = 0; i < pivots; i++) {
      if (!(result[i][i] > 0)) {
        return false;
      }
    }
    for (int i = 0; i < order; i++) {
      System.arraycopy(result[i], 0, lower[i], 0, i + 1);
    }
    return true;
  }

  private static void eliminatePanel(Device device, Square square, int from, int to) {
    int order = square.order;
    Address diagonal = square.at(from, from);
    device.kernels.factorBlock(device.blockEach(1), to - from, order, diagonal);
    if (to < order) {
      Address below = square.at(to, from);
      device.blas.solve(below, order - to, to - from, diagonal, order);
      device.blas.subtractSquare(below, order - to, to - from, square.at(to, to), order);
    }
  }
}
