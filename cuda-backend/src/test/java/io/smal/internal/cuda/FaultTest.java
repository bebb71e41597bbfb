package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ResidentMatrix;
import io.smal.internal.backend.Screen;
import io.smal.internal.backend.ScreenNorms;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.backend.Stepper;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever fails, the user gets one line and the device is left clean. */
@ExtendWith(Rig.class)
final class FaultTest {
  @BeforeEach
  void needsStandIn() {
    Rig.needsStandIn();
  }

  /** Makes every kind of call that the backend knows, and ends by reading a result. */
  private static void useEverything() {
    try (Accelerator backend = Rig.open(Rig.TINY)) {
      for (Storage storage : List.of(Storage.DOUBLE, Storage.FLOAT, Storage.SPARSE)) {
        try (Products products = backend.load(Specimen.of(storage, 4, 3, 0).matrix())) {
          products.moments(AffineMap.ones(4), new double[3], new double[3], new double[3]);
          products.gram(
              AffineMap.ones(4), new int[] {0, 2}, new double[2], new double[2][2], new double[2]);
          products.sweep(
              new double[3], new double[4], (from, to) -> {}, new double[4], new double[3]);
        }
      }
      ResidentMatrix row = backend.load(Matrix.of(new double[] {1, 2, 3}));
      Screen screen = new Screen(new ScreenNorms(AffineMap.ones(3), new int[][] {{0}}), 2.5, 0);
      row.downloadKept(row.screen(new double[][] {{1}}, List.of(screen)), new double[1][3]);
      double[][] identity = new double[9][9];
      IntStream.range(0, 9).forEach(i -> identity[i][i] = 1);
      backend.factor(identity);
      Stepper stepper =
          backend.stepper(SmoothProblems.fusedLasso(backend, Storage.DOUBLE, 4, 3)).orElseThrow();
      stepper.begin(AffineMap.ones(3), AffineMap.ones(3), AffineMap.ones(3));
      stepper.attempt(10, 0, new Stepper.Trial());
      stepper.recentre(new boolean[] {false, true, true});
      stepper.read(new double[4]);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CALLS_UNTIL_FAILURE", "LAUNCHES_UNTIL_FAULT"})
  void reportsAFailureAtEveryPoint(Register countdown) {
    countdown.set(1_000_000);
    useEverything();
    long points = 1_000_000 - countdown.get();
    assertThat(points).isGreaterThan(40);
    for (long point = 1; point <= points; point++) {
      Register.FAULT.reset();
      countdown.set(point);
      assertThatThrownBy(FaultTest::useEverything, "point %d", point)
          .isInstanceOf(BackendException.class)
          .hasMessageMatching(
              "CUDA device 0 failed in \\w+ \\(CU\\w+\\): .*Solver.withBackend\\(\"cpu\"\\)");
      Rig.assertNothingIsLeft();
    }
  }

  @Test
  void runsOutOfMemoryCleanly() {
    for (int bytes = 0; bytes < 1200; bytes += 24) {
      Register.TOTAL_BYTES.set(bytes);
      assertThatThrownBy(FaultTest::useEverything)
          .isInstanceOf(BackendException.class)
          .hasMessage("CUDA device 0 ran out of memory in cuMemAlloc: " + Context.MEMORY_REMEDY);
      Rig.assertNothingIsLeft();
    }
  }

  @Test
  void goesOnAfterAMatrixThatDidNotFit() {
    Register.TOTAL_BYTES.set(10_000);
    try (Backend backend = Rig.open(Rig.TINY)) {
      assertThatThrownBy(() -> backend.load(Specimen.of(Storage.SPARSE, 50, 50, 0).matrix()))
          .isInstanceOf(BackendException.class);
      assertThat(Register.LIVE_BYTES.get()).isZero();
      assertThat(sixTimesSeven(backend)).isEqualTo(42);
    }
  }

  @Test
  void servesAnotherThreadAndOutlivesAnotherBackend() {
    try (Backend backend = Rig.open(Rig.TINY)) {
      Rig.open(Rig.TINY).close();
      assertThat(sixTimesSeven(backend)).isEqualTo(42);
      assertThat(CompletableFuture.supplyAsync(() -> sixTimesSeven(backend)).join()).isEqualTo(42);
    }
  }

  @Test
  void neverResetsAContextThatCublasHasUsed() {
    Rig.open(Rig.TINY).close();
    assertThat(Register.RESETS.get()).isZero();
  }

  @Test
  void closesTwiceAndThenRefusesWork() {
    Backend backend = Rig.open(Rig.TINY);
    Products products = backend.load(Matrix.of(new double[] {6}));
    backend.close();
    products.close();
    backend.close();
    assertThatThrownBy(() -> products.multiply(new double[1], new double[1]))
        .isInstanceOf(IllegalStateException.class);
  }

  private static double sixTimesSeven(Backend backend) {
    double[] z = new double[1];
    backend.load(Matrix.of(new double[] {6})).multiply(new double[] {7}, z);
    return z[0];
  }
}
