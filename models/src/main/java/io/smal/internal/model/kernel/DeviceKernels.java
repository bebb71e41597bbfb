package io.smal.internal.model.kernel;

import io.smal.KernelSums;
import io.smal.Monitor;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Offers the kernels' products to a GPU, which computes their columns afresh each time. */
final class DeviceKernels {
  /** A GPU holds the rows dense. A stored cell costs the host about as much as so many of those. */
  private static final int MOST_CELLS_PER_STORED = 30;

  /** The multiply-adds of one call, between two looks at the clock. */
  private static final double CALL_WORK = 1e10;

  private final List<KernelTile.Operands> operands;
  private final List<Optional<KernelSums>> sums = new ArrayList<>();

  /** Kernels of the same columns share one copy of them. */
  DeviceKernels(List<KernelTile.Operands> operands, Monitor monitor) {
    this.operands = operands;
    Map<List<String>, Optional<KernelSums>> byColumns = new HashMap<>();
    for (KernelTile.Operands each : operands) {
      sums.add(
          each.given() != null
              ? Optional.empty()
              : byColumns.computeIfAbsent(
                  each.kernel().columns(), unused -> open(each.targets(), monitor)));
    }
  }

  private static Optional<KernelSums> open(KernelRows rows, Monitor monitor) {
    return rows.width() > 0 && rows.width() <= MOST_CELLS_PER_STORED * rows.meanCells()
        ? monitor.kernelSums(rows.rows(), rows.width(), () -> byFeature(rows))
        : Optional.empty();
  }

  private static DenseMatrix byFeature(KernelRows rows) {
    double[][] cells = new double[rows.width()][rows.rows()];
    KernelRows.Row row = rows.newRow();
    for (int i = 0; i < rows.rows(); i++) {
      row.read(i);
      for (int place = 0; place < cells.length; place++) {
        cells[place][i] = row.values[place];
      }
    }
    return Matrix.of(cells);
  }

  /**
   * Returns the sum of a kernel's columns, each times its factor, with no more error than a {@link
   * ColumnSum} has. It gives nothing if the GPU does not take it all, or is stopped first.
   */
  Optional<Gram.Sums> times(int kernel, int[] sources, double[] factors, BooleanSupplier stopped) {
    KernelSums device = sums.get(kernel).orElse(null);
    if (device == null || sources.length == 0) {
      return Optional.empty();
    }
    KernelFunction formula = operands.get(kernel).kernel();
    KernelRows rows = operands.get(kernel).targets();
    double work = (double) rows.rows() * (rows.width() + KernelColumns.FORMULA_WORK);
    // Calls of like size, so that the last is as well worth sending as the first.
    long calls = (long) Math.min(sources.length, Math.ceil(work * sources.length / CALL_WORK));
    Gram.Sums total = new Gram.Sums(rows.rows());
    double[] part = new double[rows.rows()];
    for (int call = 0; call < calls; call++) {
      int from = (int) ((long) call * sources.length / calls);
      int[] some = Arrays.copyOfRange(sources, from, (int) ((call + 1L) * sources.length / calls));
      double[] scales = Vectors.pick(factors, some);
      boolean taken =
          !stopped.getAsBoolean()
              && (formula.degree() > 0
                  ? device.polynomial(formula.degree(), some, scales, part)
                  : device.gaussian(formula.gamma(), some, scales, part));
      if (!taken) {
        return Optional.empty();
      }
      KernelLoops.addCompensated(1, part, total.high(), total.low(), part.length);
    }
    return Optional.of(total);
  }
}
