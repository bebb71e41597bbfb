package io.smal.internal.cuda;

import io.smal.internal.cuda.Kernels.Dense;
import io.smal.matrix.DenseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A dense matrix, by row in one allocation. cuBLAS multiplies doubles. It has no product of floats
 * that sums in double, and leaves an empty product unwritten, so our kernels serve those.
 */
final class DenseProducts extends DeviceProducts {
  private final Dense matrix;
  private final boolean onBlas;

  /** A sum down the columns is cut into this many, so that a narrow matrix keeps the card busy. */
  private final long slabs;

  private final Address partials;

  DenseProducts(Device device, Memory memory, DenseMatrix source) {
    super(device, memory, source);
    boolean single = source.isSinglePrecision();
    Address entries =
        memory.upload(
            source.entries() * (single ? Float.BYTES : Double.BYTES),
            writer -> {
              for (int i = 0; i < source.rows(); i++) {
                if (single) {
                  writer.put(source.floatRow(i), 0, source.columns());
                } else {
                  writer.put(source.doubleRow(i), 0, source.columns());
                }
              }
            });
    matrix = new Dense(entries, single, source.rows(), source.columns());
    onBlas = !single && source.entries() > 0;
    slabs =
        Math.max(1, Math.min(source.rows(), device.busyThreads() / Math.max(1, source.columns())));
    partials = memory.doubles(slabs * source.columns());
  }

  @Override
  void launchProduct(Address x, Address z) {
    if (onBlas) {
      device.blas.multiply(matrix, false, x, z);
    } else {
      // Long runs for each thread, since a team's sum costs barriers.
      long lanes =
          Math.max(
              Math.min(device.lanes(matrix.columns()), 32), device.lanes(matrix.columns() / 16));
      device.kernels.denseProduct(device.across(matrix.rows() * lanes), matrix, lanes, x, z);
    }
  }

  @Override
  void launchTransposed(Address u, Address g) {
    if (onBlas) {
      device.blas.multiply(matrix, true, u, g);
    } else {
      device.kernels.denseTransposed(
          device.across(slabs * matrix.columns()), matrix, slabs, u, partials);
      addSlabs(partials, g);
    }
  }

  private void addSlabs(Address source, Address sums) {
    long lanes = device.lanes(slabs);
    device.kernels.addSlabs(
        device.across(matrix.columns() * lanes), slabs, matrix.columns(), lanes, source, sums);
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    int columns = (int) matrix.columns();
    try (Memory work = device.memory()) {
      Address squarePartials = work.doubles(slabs * columns);
      Address result = work.doubles(columns);
      device.kernels.denseMoments(
          device.across(slabs * columns),
          matrix,
          slabs,
          uploadByRow(weights),
          work.upload(shift, columns),
          partials,
          squarePartials);
      addSlabs(partials, result);
      device.transfers.download(result, sums, columns);
      addSlabs(squarePartials, result);
      device.transfers.download(result, squares, columns);
    }
  }

  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    int order = columns.length;
    int width = order + 1;
    int[] rows = IntStream.range(0, (int) matrix.rows()).filter(i -> weights[i] != 0).toArray();
    int tallest =
        Math.max(1, Math.min(rows.length, device.tuning.gramBytes() / Double.BYTES / width));
    try (Memory work = device.memory()) {
      Address liveRows = work.upload(rows);
      Address roots =
          work.upload(Arrays.stream(rows).mapToDouble(i -> Math.sqrt(weights[i])).toArray());
      Address picked = work.upload(columns);
      Address shifts = work.upload(shift, order);
      Address panel = work.doubles((long) tallest * width);
      Address gram = work.zeros((long) width * width);
      for (long first = 0; first < rows.length; first += tallest) {
        int height = (int) Math.min(tallest, rows.length - first);
        device.kernels.densePanel(
            device.across((long) height * width),
            matrix,
            height,
            liveRows.plusBytes(first * Integer.BYTES),
            roots.plusDoubles(first),
            order,
            picked,
            shifts,
            panel);
        device.blas.addGram(panel, height, width, gram);
      }
      downloadGram(gram, order, lower, sums);
    }
  }
}
