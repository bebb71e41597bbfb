package io.smal.internal.cuda;

import io.smal.internal.backend.KernelFormula;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.cuda.Kernels.Dense;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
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

  /** Makes room for a matrix. */
  private DenseProducts(Device device, Memory memory, DenseMatrix source) {
    super(device, memory, source);
    boolean single = source.isSinglePrecision();
    long stride = single ? 4 * fours(source.columns()) : source.columns();
    Address entries = memory.bytes(source.rows() * stride * (single ? Float.BYTES : Double.BYTES));
    matrix = new Dense(entries, single, source.rows(), source.columns(), stride);
    onBlas = !single && source.entries() > 0;
    long across = Math.max(1, fours(source.columns()));
    slabs = Math.max(1, Math.min(source.rows(), device.busyThreads() / across));
    partials = memory.doubles(slabs * source.columns());
  }

  /** Our kernels read four columns at a time. */
  private static long fours(long columns) {
    return (columns + 3) / 4;
  }

  static DenseProducts upload(Device device, Memory memory, DenseMatrix source) {
    DenseProducts products = new DenseProducts(device, memory, source);
    float[] padding = new float[(int) products.matrix.stride() - source.columns()];
    device.transfers.upload(
        products.matrix.entries(),
        writer -> {
          for (int i = 0; i < source.rows(); i++) {
            if (source.isSinglePrecision()) {
              writer.put(source.floatRow(i), 0, source.columns());
              writer.put(padding, 0, padding.length);
            } else {
              writer.put(source.doubleRow(i), 0, source.columns());
            }
          }
        });
    return products;
  }

  @Override
  public DenseProducts gather(Submatrix part, Matrix copy) {
    return device.build(
        own -> {
          DenseProducts gathered = new DenseProducts(device, own, (DenseMatrix) copy);
          boolean exact = part.factors().length == 0;
          try (Memory work = device.memory()) {
            device.kernels.denseGather(
                device.across(copy.entries()),
                matrix,
                uploadIndices(work, part.rows(), matrix.rows()),
                uploadIndices(work, part.columns(), matrix.columns()),
                exact ? new Address() : work.upload(part.shift()),
                exact ? new Address() : work.upload(part.factors()),
                gathered.matrix);
          }
          return gathered;
        });
  }

  @Override
  void launchProduct(Address x, Address z) {
    if (onBlas) {
      device.blas.multiply(matrix, false, x, z);
    } else {
      // Long runs for each thread, since a team's sum costs barriers.
      long lanes =
          Math.max(
              Math.min(device.lanes(fours(matrix.columns())), 32),
              device.lanes(matrix.columns() / 16));
      device.kernels.denseProduct(device.across(matrix.rows() * lanes), matrix, lanes, x, z);
    }
  }

  @Override
  void launchTransposed(Address u, Address g) {
    if (onBlas) {
      device.blas.multiply(matrix, true, u, g);
    } else {
      device.kernels.denseTransposed(
          device.across(slabs * fours(matrix.columns())), matrix, slabs, u, partials);
      addSlabs(partials, g);
    }
  }

  /** One gemm serves doubles. Floats are widened for it, a panel of rows at a time. */
  @Override
  void launchBlock(boolean transposed, int count, Address vectors, Address products) {
    long rows = matrix.rows();
    long columns = matrix.columns();
    if (count == 1 || rows * columns == 0) {
      super.launchBlock(transposed, count, vectors, products);
      return;
    }
    long tallest = onBlas ? rows : device.tuning.panelRows(rows, columns);
    Address room = onBlas ? matrix.entries() : scratch.doubles(tallest * columns);
    for (long first = 0; first < rows; first += tallest) {
      Dense panel = new Dense(room, false, Math.min(tallest, rows - first), columns, columns);
      if (!onBlas) {
        widen(first, panel);
      }
      if (transposed) {
        Address from = vectors.plusDoubles(first);
        device.blas.multiplyBlock(panel, true, count, from, rows, first > 0, products, columns);
      } else {
        Address to = products.plusDoubles(first);
        device.blas.multiplyBlock(panel, false, count, vectors, columns, false, to, rows);
      }
    }
  }

  private void widen(long firstRow, Dense panel) {
    Address start = matrix.entries().plusBytes(firstRow * matrix.stride() * Float.BYTES);
    Dense source = new Dense(start, true, panel.rows(), panel.columns(), matrix.stride());
    Address none = new Address();
    device.kernels.denseGather(
        device.across(panel.rows() * panel.columns()), source, none, none, none, none, panel);
  }

  @Override
  public void kernelSums(KernelFormula kernel, int[] sources, double[] factors, double[] sums) {
    int count = sources.length;
    Address result = scratch.begin().doubles(matrix.columns());
    device.kernels.kernelSums(
        device.across(matrix.columns()),
        matrix,
        kernel.degree(),
        kernel.gamma(),
        count,
        scratch.upload(sources, count),
        scratch.upload(factors, count),
        result);
    device.transfers.download(result, sums, (int) matrix.columns());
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
          device.across(slabs * fours(columns)),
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
    int tallest = device.tuning.panelRows(rows.length, width);
    try (Memory work = device.memory()) {
      Address liveRows = work.upload(rows);
      Address roots =
          work.upload(Arrays.stream(rows).mapToDouble(i -> Math.sqrt(weights[i])).toArray());
      Address picked = work.upload(columns);
      Address shifts = work.upload(shift, order);
      Address panel = work.doubles((long) tallest * width);
      Square gram = new Square(device, work, width);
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
        device.blas.addGram(panel, height, width, gram.at(0, 0));
      }
      downloadGram(gram, lower, sums);
    }
  }
}
