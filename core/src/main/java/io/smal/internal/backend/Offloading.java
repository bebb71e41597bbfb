package io.smal.internal.backend;

import io.smal.internal.backend.Residents.Resident;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * A backend of the host, which hands a device the work that grows with the data. The solver cannot
 * tell the two apart, so it takes the same steps with a device as without.
 */
public final class Offloading implements Backend {
  /** Vectors on some columns are spread over all of them, so many numbers at a time. */
  private static final int MOST_SPREAD = 1 << 22;

  private final Backend host;
  private final Placement placement;
  private boolean closed;

  /** Takes over the host and one use of the placement, and closes both if it fails. */
  public Offloading(Backend host, Placement placement) {
    this.host = host;
    this.placement = placement;
    try {
      placement.require();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  @Override
  public String name() {
    return placement.running().orElse(host.name());
  }

  @Override
  public List<String> notes() {
    return placement.notes();
  }

  @Override
  public void foresee(Matrix matrix, double passes) {
    placement.foresee(placement.wants(matrix) ? passes * BreakEven.pass(matrix) : 0);
  }

  @Override
  public Products load(Matrix matrix) {
    return placement.wants(matrix) ? offload(placement.hold(matrix)) : host.load(matrix);
  }

  @Override
  public Products load(Matrix copy, Products whole, Submatrix part) {
    return whole instanceof OffloadedProducts offloaded && placement.wants(copy)
        ? offload(placement.hold(copy, offloaded.resident, part))
        : host.load(copy);
  }

  @Override
  public boolean multiplyOnDevice(Matrix matrix, int[] columns, double[][] x, double[][] z) {
    if (placement.running().isEmpty() || !placement.wants(matrix)) {
      return false;
    }
    int most = Math.max(1, MOST_SPREAD / Math.max(1, matrix.columns()));
    try (Products products = load(matrix)) {
      for (int from = 0; from < x.length; from += most) {
        double[][] spread = new double[Math.min(most, x.length - from)][matrix.columns()];
        for (int k = 0; k < spread.length; k++) {
          Maps.place(x[from + k], columns, spread[k]);
        }
        products.multiplyBlock(spread, Arrays.copyOfRange(z, from, from + spread.length));
      }
    }
    return true;
  }

  private Products offload(Resident resident) {
    return new OffloadedProducts(host, placement, resident);
  }

  @Override
  public boolean factor(double[][] lower) {
    return eliminateOnDevice(lower, lower.length, lower.length).orElseGet(() -> host.factor(lower));
  }

  @Override
  public boolean eliminate(double[][] lower, int order, int pivots) {
    return eliminateOnDevice(lower, order, pivots)
        .orElseGet(() -> host.eliminate(lower, order, pivots));
  }

  private Optional<Boolean> eliminateOnDevice(double[][] lower, int order, int pivots) {
    double work = BreakEven.elimination(order, pivots);
    boolean[] definite = {false};
    return BreakEven.repaysExchange(work, order * (order + 1.0) / 2)
            && placement.run(work, device -> definite[0] = device.eliminate(lower, order, pivots))
        ? Optional.of(definite[0])
        : Optional.empty();
  }

  @Override
  public Optional<Stepper> stepper(SmoothProblem problem) {
    return OffloadedStepper.open(problem, placement);
  }

  @Override
  public Optional<KernelProducts> kernelProducts(
      int points, int features, Supplier<DenseMatrix> byFeature) {
    return Optional.of(new KernelProducts(placement, points, features, byFeature));
  }

  @Override
  public VectorKernels vectors() {
    return host.vectors();
  }

  @Override
  public void inParallel(int count, IntConsumer task) {
    host.inParallel(count, task);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      placement.close();
      host.close();
    }
  }
}
