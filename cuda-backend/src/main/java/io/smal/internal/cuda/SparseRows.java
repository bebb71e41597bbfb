package io.smal.internal.cuda;

import io.smal.internal.cuda.Kernels.Grid;
import io.smal.internal.cuda.Kernels.Sparse;
import io.smal.matrix.SparseMatrix;
import java.util.stream.IntStream;

/** Compressed rows on the device. The host keeps where each starts. */
record SparseRows(Sparse rows, int[] starts) {
  /** A row that would take its team more rounds than this gets a whole block. */
  private static final int MOST_ROUNDS = 16;

  /** Makes room for a matrix's rows. They are packed, though a view's may lie in any order. */
  static SparseRows roomFor(Device device, Memory memory, SparseMatrix matrix) {
    int[] starts = new int[matrix.rows() + 1];
    for (int i = 0; i < matrix.rows(); i++) {
      starts[i + 1] = starts[i] + matrix.end(i) - matrix.start(i);
    }
    return allocate(device, memory, starts);
  }

  private static SparseRows allocate(Device device, Memory memory, int[] starts) {
    int rows = starts.length - 1;
    long entries = starts[rows];
    long lanes = device.lanes(entries / Math.max(1, rows));
    long longest = MOST_ROUNDS * lanes;
    int[] longRows =
        IntStream.range(0, rows).filter(i -> starts[i + 1] - starts[i] > longest).toArray();
    return new SparseRows(
        new Sparse(
            memory.upload(starts),
            memory.bytes(entries * Integer.BYTES),
            memory.doubles(entries),
            rows,
            lanes,
            longest,
            memory.upload(longRows),
            longRows.length),
        starts);
  }

  /** Returns a grid with a team for each row and a block for each long one. */
  static Grid grid(Device device, Sparse rows) {
    return device.across(Math.max(rows.rows() * rows.lanes(), rows.longCount() * device.threads));
  }

  int length(int row) {
    return starts[row + 1] - starts[row];
  }

  /** Fills these rows with those of the matrix that they were made for. */
  void upload(Device device, SparseMatrix matrix) {
    device.transfers.upload(
        rows.indices(),
        writer -> {
          for (int i = 0; i < matrix.rows(); i++) {
            writer.put(matrix.indices(), matrix.start(i), length(i));
          }
        });
    device.transfers.upload(
        rows.values(),
        writer -> {
          for (int i = 0; i < matrix.rows(); i++) {
            writer.put(matrix.values(), matrix.start(i), length(i));
          }
        });
  }

  /** Transposes these rows of a matrix on the device. The host only counts each column. */
  SparseRows transpose(Device device, Memory memory, SparseMatrix matrix) {
    SparseRows transpose = allocate(device, memory, columnStarts(matrix));
    // The cursors take no more room than the indices do, or than a panel.
    long cursors = Math.max(matrix.entries(), device.tuning.panelBytes() / Integer.BYTES);
    long wanted = Math.min(matrix.rows(), cursors / Math.max(1, matrix.columns()));
    Grid slabs = device.blockEach(wanted);
    try (Memory work = device.memory()) {
      Address counts = work.zeros(((long) slabs.blocks() * matrix.columns() + 1) / 2);
      walk(device, slabs, false, counts, transpose.rows);
      device.kernels.startSlabs(
          device.across(matrix.columns()), slabs.blocks(), counts, transpose.rows);
      walk(device, slabs, true, counts, transpose.rows);
    }
    return transpose;
  }

  private void walk(Device device, Grid slabs, boolean placing, Address cursors, Sparse transpose) {
    long height = (rows.rows() + slabs.blocks() - 1) / slabs.blocks();
    for (long from = 0; from < height; from += device.tuning.serialSteps()) {
      long to = Math.min(height, from + device.tuning.serialSteps());
      device.kernels.walkSlabs(slabs, rows, height, from, to, placing, cursors, transpose);
    }
  }

  private static int[] columnStarts(SparseMatrix matrix) {
    int[] starts = new int[matrix.columns() + 1];
    int[] indices = matrix.indices();
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = matrix.start(i), end = matrix.end(i); k < end; k++) {
        starts[indices[k] + 1]++;
      }
    }
    for (int j = 0; j < matrix.columns(); j++) {
      starts[j + 1] += starts[j];
    }
    return starts;
  }
}
