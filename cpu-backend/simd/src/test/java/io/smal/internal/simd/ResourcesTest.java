package io.smal.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.matrix.Matrix;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the backend takes of memory and threads. */
final class ResourcesTest {
  /** The JVM allocates a little as it compiles, so one of the last rounds must be clean. */
  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "SPARSE"})
  void passesAllocateNothingOnAnyThread(Storage storage) {
    Matrix matrix = Specimen.of(storage, 2_001, 203, 0).matrix();
    double[] x = new double[matrix.columns()];
    double[] g = new double[matrix.columns()];
    double[] z = new double[matrix.rows()];
    double[] u = new double[matrix.rows()];
    Arrays.setAll(u, i -> i % 3);
    Products.RowMap map = (from, to) -> {};
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Backend backend = new SimdBackend(2, Workload.compiledKernels());
        Products products = backend.load(matrix)) {
      products.multiply(x, z);
      assertThat(workers()).hasSize(1);
      long worker = workers().get(0).getId();
      long[] allocated = new long[30];
      for (int round = 0; round < allocated.length; round++) {
        long workerBefore = meter.getThreadAllocatedBytes(worker);
        long before = meter.getCurrentThreadAllocatedBytes();
        for (int pass = 0; pass < 30; pass++) {
          products.multiply(x, z);
          products.multiplyTransposed(u, g);
          products.sweep(x, z, map, u, g);
        }
        allocated[round] = meter.getCurrentThreadAllocatedBytes() - before;
        allocated[round] += meter.getThreadAllocatedBytes(worker) - workerBefore;
      }
      assertThat(Arrays.copyOfRange(allocated, 20, 30)).contains(0);
    }
  }

  @Test
  void smallWorkStartsNoThread() {
    try (Backend backend = new SimdBackend(8, Kernels.plain())) {
      Workload.products(backend, Specimen.of(Storage.DOUBLE, 215, 100, 0).matrix());
      Workload.factor(backend, 101);
      assertThat(workers()).isEmpty();
    }
  }

  @Test
  void closingEndsEveryThreadEvenIfTheCallerIsInterrupted() {
    try (Backend backend = new SimdBackend(4, Kernels.plain())) {
      Thread.currentThread().interrupt();
      Workload.factor(backend, 300);
      assertThat(workers()).hasSize(3);
    }
    assertThat(Thread.interrupted()).isTrue();
    assertThat(workers()).isEmpty();
  }

  private static List<Thread> workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("smal-cpu-"))
        .toList();
  }
}
