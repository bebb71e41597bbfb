package io.smal.internal.cuda;

import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.KernelFormula;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.cuda.Kernels.Sparse;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A sparse matrix and its transpose, both by row, so that neither product needs an atomic sum. */
final class SparseProducts extends DeviceProducts {
  final Sparse matrix;
  final Sparse transpose;
  private final SparseRows byRow;
  private final SparseRows byColumn;

  /** The filler launches whatever writes the rows. */
  private SparseProducts(
      Device device, Memory memory, SparseMatrix source, Consumer<SparseRows> filler) {
    super(device, memory, source);
    if (source.entries() > Integer.MAX_VALUE - 8) {
      throw new BackendException(
          "a sparse matrix on CUDA must have fewer than 2^31 entries: use Solver.withBackend(\"cpu\")");
    }
    byRow = SparseRows.roomFor(device, memory, source);
    filler.accept(byRow);
    byColumn = byRow.transpose(device, memory, source);
    matrix = byRow.rows();
    transpose = byColumn.rows();
  }

  static SparseProducts upload(Device device, Memory memory, SparseMatrix source) {
    return new SparseProducts(device, memory, source, rows -> rows.upload(device, source));
  }

  @Override
  public SparseProducts gather(Submatrix part, Matrix copy) {
    return device.build(
        own -> new SparseProducts(device, own, (SparseMatrix) copy, rows -> gather(part, rows)));
  }

  private void gather(Submatrix part, SparseRows target) {
    int longest = IntStream.range(0, (int) matrix.rows()).map(byRow::length).max().orElse(0);
    long lanes = Math.max(matrix.lanes(), device.lanes(4L * longest / device.tuning.serialSteps()));
    try (Memory work = device.memory()) {
      device.kernels.sparseGather(
          device.across(part.rows().length * lanes),
          matrix,
          lanes,
          uploadIndices(work, part.rows(), matrix.rows()),
          part.columns().length,
          uploadIndices(work, part.columns(), transpose.rows()),
          target.rows());
    }
  }

  @Override
  public void kernelSums(KernelFormula kernel, int[] sources, double[] factors, double[] sums) {
    throw new UnsupportedOperationException("the points of a kernel are dense");
  }

  @Override
  void launchProduct(Address x, Address z) {
    device.kernels.sparseProduct(SparseRows.grid(device, matrix), matrix, false, x, z);
  }

  @Override
  void launchTransposed(Address u, Address g) {
    device.kernels.sparseProduct(SparseRows.grid(device, transpose), transpose, false, u, g);
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    int columns = (int) transpose.rows();
    multiplyTransposed(weights, sums);
    try (Memory work = device.memory()) {
      Address result = work.doubles(columns);
      device.kernels.sparseProduct(
          SparseRows.grid(device, transpose), transpose, true, uploadByRow(weights), result);
      device.transfers.download(result, squares, columns);
    }
    double total = total(weights);
    for (int j = 0; j < columns; j++) {
      double centred = sums[j] - shift[j] * total;
      squares[j] -= shift[j] * (sums[j] + centred);
      sums[j] = centred;
    }
  }

  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    int order = columns.length;
    try (Memory work = device.memory()) {
      int rows = (int) matrix.rows();
      downloadGram(
          SparseGram.of(device, work, byColumn, rows, uploadByRow(weights), columns), lower, sums);
    }
    // With s the shift, r = B'w and c = r - s sum(w), centring takes r s' + s c' from B' W B.
    double total = total(weights);
    for (int a = 0; a < order; a++) {
      double raw = sums[a];
      sums[a] -= shift[a] * total;
      for (int b = 0; b <= a; b++) {
        lower[a][b] -= raw * shift[b] + shift[a] * sums[b];
      }
    }
  }

  private double total(double[] weights) {
    return Arrays.stream(weights, 0, (int) matrix.rows()).sum();
  }
}
