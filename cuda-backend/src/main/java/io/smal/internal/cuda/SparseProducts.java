package io.smal.internal.cuda;

import io.smal.internal.backend.BackendException;
import io.smal.internal.cuda.Kernels.Grid;
import io.smal.internal.cuda.Kernels.Sparse;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A sparse matrix and its transpose, both by row, so that neither product needs an atomic sum. */
final class SparseProducts extends DeviceProducts {
  /** A row that would take its team more rounds than this gets a whole block. */
  private static final int MOST_ROUNDS = 16;

  final Sparse matrix;
  final Sparse transpose;

  SparseProducts(Device device, Memory memory, SparseMatrix source) {
    super(device, memory, source);
    if (source.entries() > Integer.MAX_VALUE - 8) {
      throw new BackendException(
          "a sparse matrix on CUDA must have fewer than 2^31 entries: use --backend cpu");
    }
    matrix = upload(device, memory, source);
    transpose = upload(device, memory, transpose(source));
  }

  /** Packs the rows, which in a view may lie in any order. */
  private static Sparse upload(Device device, Memory memory, SparseMatrix source) {
    int rows = source.rows();
    int[] starts = new int[rows + 1];
    for (int i = 0; i < rows; i++) {
      starts[i + 1] = starts[i] + source.end(i) - source.start(i);
    }
    Address indices =
        memory.upload(
            source.entries() * Integer.BYTES,
            writer -> {
              for (int i = 0; i < rows; i++) {
                writer.put(source.indices(), source.start(i), starts[i + 1] - starts[i]);
              }
            });
    Address values =
        memory.upload(
            source.entries() * Double.BYTES,
            writer -> {
              for (int i = 0; i < rows; i++) {
                writer.put(source.values(), source.start(i), starts[i + 1] - starts[i]);
              }
            });
    long lanes = device.lanes(source.entries() / Math.max(1, rows));
    long longest = MOST_ROUNDS * lanes;
    int[] longRows =
        IntStream.range(0, rows).filter(i -> starts[i + 1] - starts[i] > longest).toArray();
    return new Sparse(
        memory.upload(starts),
        indices,
        values,
        rows,
        lanes,
        longest,
        memory.upload(longRows),
        longRows.length);
  }

  private static SparseMatrix transpose(SparseMatrix source) {
    int[] starts = new int[source.columns() + 1];
    for (int i = 0; i < source.rows(); i++) {
      for (int k = source.start(i); k < source.end(i); k++) {
        starts[source.indices()[k] + 1]++;
      }
    }
    for (int j = 0; j < source.columns(); j++) {
      starts[j + 1] += starts[j];
    }
    int[] next = starts.clone();
    int[] indices = new int[(int) source.entries()];
    double[] values = new double[indices.length];
    for (int i = 0; i < source.rows(); i++) {
      for (int k = source.start(i); k < source.end(i); k++) {
        int place = next[source.indices()[k]]++;
        indices[place] = i;
        values[place] = source.values()[k];
      }
    }
    return SparseMatrix.of(source.rows(), starts, indices, values);
  }

  /** Returns a grid with a team for each row and a block for each long one. */
  static Grid grid(Device device, Sparse rows) {
    return device.across(Math.max(rows.rows() * rows.lanes(), rows.longCount() * device.threads));
  }

  @Override
  void launchProduct(Address x, Address z) {
    device.kernels.sparseProduct(grid(device, matrix), matrix, false, x, z);
  }

  @Override
  void launchTransposed(Address u, Address g) {
    device.kernels.sparseProduct(grid(device, transpose), transpose, false, u, g);
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    int columns = (int) transpose.rows();
    multiplyTransposed(weights, sums);
    try (Memory work = device.memory()) {
      Address result = work.doubles(columns);
      device.kernels.sparseProduct(
          grid(device, transpose), transpose, true, uploadByRow(weights), result);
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
    int[] places = new int[(int) transpose.rows()];
    Arrays.fill(places, order);
    for (int a = 0; a < order; a++) {
      places[columns[a]] = a;
    }
    try (Memory work = device.memory()) {
      Address gram = work.zeros((order + 1L) * (order + 1));
      device.kernels.sparseGram(
          device.blockEach(order),
          matrix,
          transpose,
          uploadByRow(weights),
          order,
          work.upload(columns),
          work.upload(places),
          gram);
      downloadGram(gram, order, lower, sums);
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
