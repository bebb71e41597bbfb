package io.smal.internal.cuda;

import io.smal.internal.backend.ScalarBackend;
import java.util.Arrays;

/**
 * The Cholesky factorisation, a panel of rows at a time. cuBLAS solves each panel against the
 * factor above it and updates its diagonal block, which is small enough for the host to factor.
 */
final class Cholesky {
  private final Device device;
  private final double[][] lower;
  private final int order;
  private final Address square;

  private Cholesky(Device device, double[][] lower, Memory memory) {
    this.device = device;
    this.lower = lower;
    this.order = lower.length;
    this.square = memory.doubles((long) order * order);
  }

  /** Does what {@link CudaBackend#factor} says. */
  static boolean factor(Device device, double[][] lower) {
    int height = device.tuning.choleskyRows();
    if (lower.length <= height) {
      return factorBlock(lower, 0, lower.length);
    }
    try (Memory memory = device.memory()) {
      Cholesky cholesky = new Cholesky(device, lower, memory);
      for (int from = 0; from < lower.length; from += height) {
        int to = Math.min(lower.length, from + height);
        if (from > 0) {
          cholesky.eliminate(from, to);
        }
        if (!factorBlock(lower, from, to)) {
          return false;
        }
        cholesky.upload(from, to);
      }
      return true;
    }
  }

  private static boolean factorBlock(double[][] lower, int from, int to) {
    double[][] block = new double[to - from][];
    Arrays.setAll(block, k -> Arrays.copyOfRange(lower[from + k], from, from + k + 1));
    boolean definite = new ScalarBackend().factor(block);
    for (int k = 0; k < block.length; k++) {
      System.arraycopy(block[k], 0, lower[from + k], from, k + 1);
    }
    return definite;
  }

  /** Finishes the rows left of their diagonal block, and leaves the Schur complement in it. */
  private void eliminate(int from, int to) {
    Address panel = row(from);
    upload(from, to);
    device.blas.solve(panel, to - from, from, square, order);
    device.blas.subtractSquare(panel, to - from, from, panel.plusDoubles(from), order);
    device.transfers.download(
        panel,
        (long) (to - from) * order,
        reader -> {
          for (int i = from; i < to; i++) {
            reader.get(lower[i], i + 1);
            reader.skip(order - i - 1);
          }
        });
  }

  private void upload(int from, int to) {
    double[] zeros = new double[order];
    device.transfers.upload(
        row(from),
        writer -> {
          for (int i = from; i < to; i++) {
            writer.put(lower[i], 0, i + 1);
            writer.put(zeros, 0, order - i - 1);
          }
        });
  }

  private Address row(int index) {
    return square.plusDoubles((long) index * order);
  }
}
