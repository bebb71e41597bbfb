package io.smal.internal.cuda;

import static io.smal.internal.cuda.StandIn.Register.ALLOCATIONS;
import static io.smal.internal.cuda.StandIn.Register.BYTES_DOWN;
import static io.smal.internal.cuda.StandIn.Register.BYTES_UP;
import static io.smal.internal.cuda.StandIn.Register.LAUNCHES;
import static io.smal.internal.cuda.StandIn.Register.LIVE_BYTES;
import static io.smal.internal.cuda.StandIn.Register.WAITS;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.AffineMap;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.backend.Stepper;
import io.smal.internal.cuda.StandIn.Register;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What crosses to the device and back, as the stand-in counts it. */
@ExtendWith(Rig.class)
final class TrafficTest {
  private static final List<Register> COUNTERS =
      List.of(LAUNCHES, WAITS, BYTES_UP, BYTES_DOWN, ALLOCATIONS);

  @BeforeEach
  void needsStandIn() {
    Rig.needsStandIn();
  }

  @ParameterizedTest
  @CsvSource({"DOUBLE, 11", "FLOAT, 12", "SPARSE, 9"})
  void aStepOfAFusedLassoCostsTheSameAtEverySize(Storage storage, long launches) {
    for (int[] size : new int[][] {{4, 3}, {3000, 20}, {20, 3000}}) {
      try (Backend backend = Rig.open(Tuning.DEFAULT)) {
        Stepper stepper =
            backend
                .stepper(SmoothProblems.fusedLasso(backend, storage, size[0], size[1]))
                .orElseThrow();
        stepper.begin(AffineMap.ones(3), AffineMap.ones(3), AffineMap.ones(3));
        for (int step = 0; step < 3; step++) {
          assertThat(countStep(stepper))
              .isEqualTo(
                  Map.of(
                      LAUNCHES,
                      launches,
                      WAITS,
                      1L,
                      BYTES_UP,
                      0L,
                      BYTES_DOWN,
                      48L,
                      ALLOCATIONS,
                      0L));
        }
      }
    }
  }

  @Test
  void termsOnOneMatrixShareItsProductsAndItsUpload() {
    try (Backend backend = Rig.open(Tuning.DEFAULT)) {
      SmoothProblems builder = new SmoothProblems(backend, 400);
      AffineMap data = builder.data(Storage.DOUBLE, 400);
      for (int function = 0; function < 4; function++) {
        builder.add(function, Interval.HINGE, builder.withNewRows(data), Smoothing.CENTRED);
      }
      BYTES_UP.reset();
      Stepper stepper = backend.stepper(builder.build(0, 1, 1, 1)).orElseThrow();
      assertThat(BYTES_UP.get()).isLessThan(data.matrix().entries());
      stepper.begin(AffineMap.ones(4), AffineMap.ones(4), AffineMap.ones(4));
      assertThat(countStep(stepper)).containsEntry(LAUNCHES, 9L);
    }
  }

  @ParameterizedTest
  @CsvSource({"DOUBLE, 8", "FLOAT, 4"})
  void aMatrixIsUploadedOnceInFullPanelsAndItsOwnPrecision(Storage storage, long width) {
    try (Backend backend = Rig.open(Rig.TINY)) {
      Products products = backend.load(Specimen.of(storage, 300, 7, 0).matrix());
      assertThat(BYTES_UP.get()).isEqualTo(2100 * width);
      assertThat(WAITS.get()).isEqualTo(2100 * width / Rig.TINY.transferBytes());
      assertThat(count(() -> products.multiply(new double[7], new double[300])))
          .containsEntry(BYTES_UP, 7 * 8L)
          .containsEntry(BYTES_DOWN, 300 * 8L)
          .containsEntry(ALLOCATIONS, 0L);
    }
  }

  @Test
  void closingAMatrixOrAStepperFreesItAtOnce() {
    try (Backend backend = Rig.open(Rig.TINY)) {
      backend.load(Specimen.of(Storage.SPARSE, 9, 9, 0).matrix()).close();
      assertThat(LIVE_BYTES.get()).isZero();
      SmoothProblem problem = SmoothProblems.fusedLasso(backend, Storage.DOUBLE, 9, 9);
      long data = LIVE_BYTES.get();
      backend.stepper(problem).orElseThrow().close();
      assertThat(LIVE_BYTES.get()).isEqualTo(data);
    }
  }

  private static Map<Register, Long> countStep(Stepper stepper) {
    return count(
        () -> {
          stepper.attempt(50, 0.5, new Stepper.Trial());
          stepper.accept();
        });
  }

  private static Map<Register, Long> count(Runnable work) {
    COUNTERS.forEach(Register::reset);
    work.run();
    Map<Register, Long> counts = new HashMap<>();
    COUNTERS.forEach(counter -> counts.put(counter, counter.get()));
    return counts;
  }
}
