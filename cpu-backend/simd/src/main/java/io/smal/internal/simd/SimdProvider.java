package io.smal.internal.simd;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Offers the backend named {@code cpu}. */
public final class SimdProvider implements BackendProvider {
  static final String NAME = "cpu";

  /** For the service loader. */
  public SimdProvider() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int priority() {
    return 10;
  }

  @Override
  public String describe(Request request) {
    int threads = Pool.usable(request.threads());
    return engine() + (threads == 1 ? " on one thread" : " on " + threads + " threads");
  }

  private static String engine() {
    if (Jvm.obstacle().isPresent()) {
      return "the Vector API";
    }
    return Jvm.hasFusedMultiplyAdd()
        ? "the Vector API with " + Jvm.vectorBits() + "-bit vectors"
        : "plain Java, for want of a fused multiply-add,";
  }

  @Override
  public Optional<String> obstacle(Request request) {
    return Jvm.obstacle();
  }

  @Override
  public boolean fallsBack() {
    return true;
  }

  @Override
  public void warmUp(BooleanSupplier cancelled) {
    if (Jvm.obstacle().isEmpty()) {
      Kernels kernels = Kernels.best();
      for (KernelSupply<?> supply :
          List.of(
              kernels.doubleRows(),
              kernels.dots(),
              kernels.floatDots(),
              kernels.outers(),
              kernels.tiles(),
              kernels.floatRows())) {
        supply.expect(cancelled.getAsBoolean() ? 0 : Long.MAX_VALUE);
      }
    }
  }

  @Override
  public Backend open(Request request) {
    return new SimdBackend(request.threads(), Kernels.best());
  }
}
