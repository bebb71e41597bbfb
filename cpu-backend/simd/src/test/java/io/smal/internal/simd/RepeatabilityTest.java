package io.smal.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendContract.Shape;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No bit depends on the thread count, on which kernels have been compiled, or on other solves. */
final class RepeatabilityTest {
  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "SPARSE"})
  void productsRepeat(Storage storage) {
    for (Shape shape : SimdBackendTest.awkwardShapes()) {
      Specimen specimen = Specimen.of(storage, shape.rows(), shape.columns(), 0);
      assertRepeats(specimen, backend -> Workload.products(backend, specimen.matrix()));
    }
  }

  @Test
  void factorsRepeat() {
    for (int order : SimdBackendTest.ORDERS) {
      assertRepeats("order " + order, backend -> Workload.factor(backend, order));
    }
  }

  @Test
  void vectorOperationsRepeat() {
    for (int length : new int[] {1, 7, 8, 15, 16, 24, 43, 2_051}) {
      assertRepeats("length " + length, backend -> Workload.vectors(backend, length));
    }
  }

  /** So many rows that even a large triangle is summed in shards. */
  @Test
  void tallProductsRepeatAndMatchTheScalarBackend() {
    Matrix matrix = Specimen.of(Storage.DOUBLE, 9_500, 390, 0).matrix();
    double[][] actual = assertRepeats("tall", backend -> Workload.products(backend, matrix));
    double[][] expected = Workload.products(new ScalarBackend(), matrix);
    double error = 0;
    for (int i = 0; i < expected.length; i++) {
      for (int j = 0; j < expected[i].length; j++) {
        error = Math.max(error, Math.abs(actual[i][j] - expected[i][j]));
      }
    }
    assertThat(error).isLessThan(1e-12 * matrix.rows() * matrix.columns());
  }

  @Test
  void concurrentBackendsDoNotDisturbEachOther() throws Exception {
    Matrix matrix = Specimen.of(Storage.DOUBLE, 2_001, 150, 0).matrix();
    Callable<double[][][]> solve =
        () -> {
          try (Backend backend = new SimdBackend(3, Kernels.best())) {
            return new double[][][] {
              Workload.products(backend, matrix), Workload.factor(backend, 300)
            };
          }
        };
    double[][][] alone = solve.call();
    ExecutorService callers = Executors.newFixedThreadPool(4);
    try {
      for (Future<double[][][]> result : callers.invokeAll(Collections.nCopies(12, solve))) {
        assertThat(Arrays.deepEquals(result.get(), alone)).isTrue();
      }
    } finally {
      callers.shutdown();
    }
  }

  private static double[][] assertRepeats(Object name, Function<Backend, double[][]> work) {
    double[][] expected;
    try (Backend backend = new SimdBackend(1, Kernels.plain())) {
      expected = work.apply(backend);
    }
    for (int threads : new int[] {1, 2, 7}) {
      try (Backend backend = new SimdBackend(threads, Workload.compiledKernels())) {
        assertThat(Arrays.deepEquals(work.apply(backend), expected))
            .as("%s on %d threads", name, threads)
            .isTrue();
      }
    }
    return expected;
  }
}
