package io.smal.internal.backend;

import io.smal.internal.backend.Residents.Resident;
import io.smal.matrix.DenseMatrix;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sums of a kernel's columns on a device. The points are laid out and uploaded when first used. */
public final class KernelProducts implements AutoCloseable {
  private final Placement placement;
  private final int points;
  private final int features;
  private final Supplier<DenseMatrix> byFeature;
  private @Nullable Resident resident;

  KernelProducts(Placement placement, int points, int features, Supplier<DenseMatrix> byFeature) {
    this.placement = placement;
    this.points = points;
    this.features = features;
    this.byFeature = byFeature;
  }

  public int points() {
    return points;
  }

  /** Does what {@link ResidentMatrix#kernelSums} says, or returns false if the host must. */
  public boolean sum(KernelFormula kernel, int[] sources, double[] factors, double[] sums) {
    double work = BreakEven.kernelColumns(points, features, sources.length);
    return (placement.isRequired() || BreakEven.repaysExchange(work, points))
        && placement.run(work, device -> on(device).kernelSums(kernel, sources, factors, sums));
  }

  private ResidentMatrix on(Accelerator device) {
    resident = resident == null ? placement.hold(byFeature.get()) : resident;
    return resident.on(device);
  }

  @Override
  public void close() {
    if (resident != null) {
      placement.release(resident);
      resident = null;
    }
  }
}
