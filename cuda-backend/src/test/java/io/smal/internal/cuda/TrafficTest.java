package io.smal.internal.cuda;

import static io.smal.internal.cuda.StandIn.Register.ALLOCATIONS;
import static io.smal.internal.cuda.StandIn.Register.BYTES_DOWN;
import static io.smal.internal.cuda.StandIn.Register.BYTES_UP;
import static io.smal.internal.cuda.StandIn.Register.LAUNCHES;
import static io.smal.internal.cuda.StandIn.Register.LIVE_BYTES;
import static io.smal.internal.cuda.StandIn.Register.STEPS;
import static io.smal.internal.cuda.StandIn.Register.WAITS;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.InnerSolver;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.RetainedData;
import io.smal.Schedule;
import io.smal.Session;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.backend.Stepper;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What crosses to the device and back, as the stand-in counts it. */
@ExtendWith(Rig.class)
final class TrafficTest {
  private static final Solver CUDA = Solver.defaults().withBackend("cuda");

  @BeforeEach
  void needsStandIn() {
    Rig.needsStandIn();
    Rig.hurry();
  }

  /** The solver asks about cancellation before each step, so the counts are read there. */
  @ParameterizedTest
  @CsvSource({"DOUBLE, 11", "FLOAT, 12", "SPARSE, 9"})
  void aSmoothedStepOfAFusedLassoCostsTheSameAtEverySize(Storage storage, long launches) {
    for (int[] size : new int[][] {{40, 8}, {2000, 20}, {20, 2000}}) {
      Matrix features = Specimen.of(storage, size[0], size[1], 0).matrix();
      List<Map<Register, Long>> steps = new ArrayList<>();
      CUDA.withSchedule(Schedule.geometric())
          .withStepLimit(80)
          // What an epoch's last step has counted includes the certificate.
          .withListener(progress -> takeCounts())
          .withCancellation(
              () -> {
                steps.add(takeCounts());
                return false;
              })
          .solve(Problems.fusedLasso(squaredError(features), size[1]));
      steps.removeIf(step -> step.get(STEPS) == 0);
      assertThat(steps).hasSizeGreaterThan(30);
      for (Map<Register, Long> step : steps) {
        long attempts = step.get(STEPS);
        assertThat(step)
            .containsEntry(LAUNCHES, launches * attempts)
            .containsEntry(WAITS, attempts)
            .containsEntry(BYTES_UP, 0L)
            .containsEntry(BYTES_DOWN, 48 * attempts)
            .containsEntry(ALLOCATIONS, 0L);
      }
    }
  }

  /** With so few variables Newton's matrix is factored on the host, and adds no upload. */
  @ParameterizedTest
  @EnumSource(names = {"AG", "NEWTON"})
  void aSessionUploadsItsDataOnce(InnerSolver inner) {
    Matrix features = Specimen.of(Storage.DOUBLE, 1000, 150, 0).matrix();
    ConvexFunction loss = squaredError(features);
    ConvexFunction ridge = Functions.halfSquaredNorm().of(Operator.identity(150));
    try (Session session = CUDA.withInnerSolver(inner).openSession()) {
      for (double penalty : new double[] {1, 0.1}) {
        Solution solution = session.solve(Problem.minimize(loss.plus(ridge.times(penalty))));
        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      }
    }
    long bytes = features.entries() * Double.BYTES;
    assertThat(BYTES_UP.get()).isBetween(bytes, 2 * bytes - 1);
  }

  @ParameterizedTest
  @CsvSource({"DOUBLE, 8", "FLOAT, 4", "SPARSE, 12"})
  void retainedDataServesEverySolveAndEveryViewOfItsRows(Storage storage, long width) {
    Matrix features = Specimen.of(storage, 400, 600, 0).matrix();
    try (RetainedData retained = CUDA.withStepLimit(1).retain(features)) {
      for (int fold = 0; fold < 3; fold++) {
        int heldOut = fold;
        int[] rows = IntStream.range(0, 400).filter(i -> i % 3 != heldOut).toArray();
        ConvexFunction loss = squaredError(features.selectRows(rows));
        retained.solver().solve(Problems.fusedLasso(loss, 600));
      }
    }
    long bytes = features.entries() * width;
    assertThat(BYTES_UP.get()).isBetween(bytes, bytes * 5 / 4);
  }

  @Test
  void aSolverThatOutlivesItsRetainedDataStillSolves() {
    RetainedData retained = CUDA.retain(Specimen.of(Storage.DOUBLE, 3, 3, 0).matrix());
    retained.close();
    retained.close();
    Solution solution = retained.solver().solve(Problems.fusedLasso(Storage.DOUBLE));
    assertThat(solution.backend()).isEqualTo("cuda");
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
  }

  /** Dense, this matrix would take 160 MB. */
  @Test
  void centringAndScalingLeaveASparseMatrixSparse() {
    int rows = 1000;
    int columns = 20_000;
    int width = 10;
    Random random = new Random(6);
    int band = columns / width;
    Matrix features =
        SparseMatrix.of(
            columns,
            IntStream.rangeClosed(0, rows).map(i -> i * width).toArray(),
            IntStream.range(0, rows * width)
                .map(k -> k % width * band + random.nextInt(band))
                .toArray(),
            random.doubles((long) rows * width, 1, 3).toArray());
    ConvexFunction l1 = Functions.l1().of(Operator.identity(columns));
    Solution solution =
        CUDA.solve(Problem.minimize(squaredError(features)).subjectTo("l1", l1.atMost(1)));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Register.PEAK_BYTES.get()).isBetween(24 * features.entries(), 5_000_000L);
  }

  private static ConvexFunction squaredError(Matrix features) {
    double[] response = new Random(7).doubles(features.rows(), -9, 9).toArray();
    return Functions.mean(
        Elementwise.halfSquare(), Operator.of(features).withIntercept().minus(response));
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
      assertThat(count(() -> stepper.attempt(50, 0.5, new Stepper.Trial())))
          .containsEntry(LAUNCHES, 9L);
    }
  }

  @ParameterizedTest
  @CsvSource({"DOUBLE, 8", "FLOAT, 4"})
  void aMatrixIsUploadedOnceInFullPanelsAndItsOwnPrecision(Storage storage, long width) {
    try (Backend backend = Rig.open(Rig.TINY)) {
      Products products = backend.load(Specimen.of(storage, 300, 8, 0).matrix());
      assertThat(BYTES_UP.get()).isEqualTo(2400 * width);
      // The first two buffers are free, and each later one waits for the copy before the last.
      assertThat(WAITS.get()).isEqualTo(2400 * width / Rig.TINY.transferBytes() - 2);
      products.multiply(new double[8], new double[300]);
      assertThat(count(() -> products.multiply(new double[8], new double[300])))
          .containsEntry(BYTES_UP, 8 * 8L)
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

  private static Map<Register, Long> count(Runnable work) {
    takeCounts();
    work.run();
    return takeCounts();
  }

  /** Returns the counters, and clears them. */
  private static Map<Register, Long> takeCounts() {
    Map<Register, Long> counts = new HashMap<>();
    for (Register counter : List.of(STEPS, LAUNCHES, WAITS, BYTES_UP, BYTES_DOWN, ALLOCATIONS)) {
      counts.put(counter, counter.get());
      counter.reset();
    }
    return counts;
  }
}
