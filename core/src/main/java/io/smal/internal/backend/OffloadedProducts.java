package io.smal.internal.backend;

import io.smal.internal.backend.Residents.Resident;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The passes over a matrix: on the device while that runs, and on the host before and after. */
final class OffloadedProducts implements Products {
  /** Fewer rows than this do not repay waking another thread. */
  private static final int ROWS_PER_TASK = 4096;

  /** A device holds all that it screens at once: at most so many products, of so many numbers. */
  private static final int MOST_SCREENS = 1024;

  private static final int MOST_SCREENED = 1 << 23;

  final Resident resident;
  private final Backend host;
  private final Placement placement;
  private final Matrix matrix;
  private @Nullable Products onHost;
  private boolean closed;

  OffloadedProducts(Backend host, Placement placement, Resident resident) {
    this.host = host;
    this.placement = placement;
    this.resident = resident;
    matrix = resident.matrix;
  }

  private boolean tryOnDevice(double work, Consumer<? super ResidentMatrix> operation) {
    return placement.run(work, device -> operation.accept(resident.on(device)));
  }

  private void run(double work, Consumer<Products> operation) {
    if (!tryOnDevice(work, operation)) {
      operation.accept(onHost());
    }
  }

  private synchronized Products onHost() {
    onHost = onHost == null ? host.load(matrix) : onHost;
    return onHost;
  }

  @Override
  public void multiply(double[] x, double[] z) {
    run(BreakEven.pass(matrix), products -> products.multiply(x, z));
  }

  @Override
  public void multiplyTransposed(double[] u, double[] g) {
    run(BreakEven.pass(matrix), products -> products.multiplyTransposed(u, g));
  }

  /** The map must see each row once, so the two products are offered to the device one by one. */
  @Override
  public void sweep(double[] x, double[] z, RowMap map, double[] u, double[] g) {
    if (!tryOnDevice(BreakEven.pass(matrix), products -> products.multiply(x, z))) {
      onHost().sweep(x, z, map, u, g);
      return;
    }
    int rows = matrix.rows();
    host.inParallel(
        (rows + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        task -> map.apply(task * ROWS_PER_TASK, Math.min(rows, (task + 1) * ROWS_PER_TASK)));
    multiplyTransposed(u, g);
  }

  @Override
  public void multiplyBlock(double[][] x, double[][] z) {
    run(BreakEven.block(matrix, x.length), products -> products.multiplyBlock(x, z));
  }

  @Override
  public void multiplyTransposedBlock(double[][] u, double[][] g) {
    run(BreakEven.block(matrix, u.length), products -> products.multiplyTransposedBlock(u, g));
  }

  @Override
  public void screenTransposedBlock(double[][] u, double[][] g, Supplier<List<Screen>> screens) {
    double work = BreakEven.block(matrix, u.length);
    if (!tryOnDevice(work, products -> screenOn(products, u, g, screens.get()))) {
      onHost().multiplyTransposedBlock(u, g);
    }
  }

  private void screenOn(ResidentMatrix products, double[][] u, double[][] g, List<Screen> screens) {
    int each = u.length / Math.max(1, screens.size());
    long numbers = (long) each * Math.max(matrix.rows(), matrix.columns());
    if (screens.stream().noneMatch(Screen::narrows)) {
      products.multiplyTransposedBlock(u, g);
      return;
    }
    int most = (int) Math.max(1, Math.min(MOST_SCREENS, MOST_SCREENED / numbers));
    for (int from = 0; from < screens.size(); from += most) {
      int to = Math.min(screens.size(), from + most);
      int[] kept =
          products.screen(Arrays.copyOfRange(u, from * each, to * each), screens.subList(from, to));
      products.downloadKept(kept, Arrays.copyOfRange(g, from * each, to * each));
    }
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    run(BreakEven.pass(matrix), products -> products.moments(weights, shift, sums, squares));
  }

  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    run(
        BreakEven.gram(matrix, weights, columns.length),
        products -> products.gram(weights, columns, shift, lower, sums));
  }

  /** The host has the entries, and reads them faster than it could download them. */
  @Override
  public void copyColumns(int[] columns, double[][] into) {
    onHost().copyColumns(columns, into);
  }

  @Override
  public Matrix selectColumns(int[] columns) {
    return onHost().selectColumns(columns);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      placement.release(resident);
      if (onHost != null) {
        onHost.close();
      }
    }
  }
}
