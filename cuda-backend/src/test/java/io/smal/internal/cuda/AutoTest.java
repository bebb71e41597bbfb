package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.InnerSolver;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.ProblemPath;
import io.smal.Session;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Offloading;
import io.smal.internal.backend.Placement;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the automatic choice takes the card, and what becomes of a solve if that fails. */
@ExtendWith(Rig.class)
final class AutoTest {
  /** About the smallest matrix whose products repay a wait for the card. */
  private static final Matrix DATA = Specimen.of(Storage.DOUBLE, 1400, 480, 0).matrix();

  private static final double[] RESPONSE = new Random(1).doubles(DATA.rows(), -1, 1).toArray();
  private static final ConvexFunction LOSS = Functions.squaredError(DATA, RESPONSE);

  /** This loss has no Gram matrix, so each round reads the data. */
  private static final Problem LASSO =
      Problem.minimize(Functions.sum(Elementwise.huber(1)).of(Operator.of(DATA).minus(RESPONSE)))
          .subjectTo("l1", Functions.l1().atMost(0.2));

  /** With no proximal term, AG's whole step is on the card. */
  private static final Problem RIDGE =
      Problem.minimize(LOSS.plus(Functions.halfSquaredNorm().times(1e3)));

  @BeforeEach
  void needsStandIn() {
    Rig.needsStandIn();
    Rig.hurry();
  }

  private static Backend optional() {
    Request request = new Request(1, 0, 0, 0).plus(DATA);
    return new Offloading(new ScalarBackend(), new Placement(new CudaProvider(), request, true));
  }

  /** Solves the first problem of a path that promises so many. */
  private static Solution firstOf(int size, Solver solver, Problem problem) {
    List<Solution> solutions = new ArrayList<>();
    try (Session session = solver.openSession()) {
      session.solve(
          List.of(
              new ProblemPath() {
                @Override
                public int size() {
                  return size;
                }

                @Override
                public double[] start() {
                  return new double[DATA.columns()];
                }

                @Override
                public Problem problem(int index) {
                  return problem;
                }

                @Override
                public boolean accept(int index, Solution solution) {
                  solutions.add(solution);
                  return false;
                }
              }));
    }
    return solutions.get(0);
  }

  @Test
  void theSameDataGoesToTheCardOnlyForEnoughWork() {
    Solution brief = firstOf(12, Solver.defaults(), LASSO);
    assertThat(brief.backend()).isNotEqualTo("cuda");
    assertThat(brief.backendNotes()).contains("cuda: there was too little work to gain from a GPU");
    assertThat(Register.ALLOCATIONS.get()).isZero();
    Solution lengthy = firstOf(100_000, Solver.defaults(), LASSO);
    assertThat(lengthy.backend()).isEqualTo("cuda");
    assertThat(lengthy.backendNotes()).isEmpty();
    assertThat(lengthy.steps()).isEqualTo(brief.steps());
  }

  @Test
  void aPathThatReadsItsDataOnceStaysOnTheCpuAtAnyLength() {
    Problem byGram = Problem.minimize(LOSS).subjectTo("l1", Functions.l1().atMost(0.2));
    assertThat(firstOf(100_000, Solver.defaults(), byGram).backend()).isNotEqualTo("cuda");
    assertThat(Register.ALLOCATIONS.get()).isZero();
  }

  @Test
  void workThatWasNotForeseenStartsTheCardInMidSolve() {
    double[] x = new Random(2).doubles(DATA.columns()).toArray();
    double[] first = new double[DATA.rows()];
    double[] z = new double[DATA.rows()];
    try (Backend backend = optional()) {
      Products products = backend.load(DATA);
      products.multiply(x, first);
      // Rows of no weight cost the scalar code nothing, though they are charged in full.
      int passes = 0;
      for (; backend.name().equals("scalar") && passes < 100_000; passes++) {
        products.multiplyTransposed(z, new double[DATA.columns()]);
      }
      assertThat(passes).isBetween(4000, 6000);
      products.multiply(x, z);
    }
    assertThat(z).containsExactly(first, within(1e-11));
    assertThat(Register.BYTES_UP.get()).isGreaterThan(8 * DATA.entries());
  }

  @Test
  void aCardThatFailsItsProbeIsPassedOver() {
    Register.GEMV_ERROR.set(1);
    Solution solution = firstOf(100_000, Solver.defaults(), LASSO);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.backend()).isNotEqualTo("cuda");
    assertThat(solution.backendNotes().get(0))
        .startsWith("cuda: CUDA device 0 gave a wrong product");
  }

  @ParameterizedTest
  @CsvSource({"AUTO, true", "AG, true", "AG, false"})
  void theCpuFinishesWhatTheCardCannot(InnerSolver inner, boolean lasso) {
    Problem problem = lasso ? LASSO : RIDGE;
    Solver solver = Solver.defaults().withInnerSolver(inner);
    double optimum = firstOf(100_000, solver, problem).objective();
    assertThat(Register.STEPS.get() > 0).as("the step is on the card").isEqualTo(!lasso);
    long probe = 2;
    long launches = Register.LAUNCHES.get() - probe;
    for (int fifths = 0; fifths < 5; fifths++) {
      Register.FAULT.reset();
      Register.LAUNCHES_UNTIL_FAULT.set(probe + 1 + launches * fifths / 5);
      assertFinished(firstOf(100_000, solver, problem), optimum, "failed in");
    }
    Register.FAULT.reset();
    Register.BYTES_GRANTED.set(DATA.entries());
    assertFinished(firstOf(100_000, solver, problem), optimum, "ran out of memory");
  }

  private static void assertFinished(Solution solution, double optimum, String cause) {
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(optimum, within(2e-6 * optimum));
    assertThat(solution.backend()).isNotEqualTo("cuda");
    assertThat(solution.backendNotes().get(0))
        .startsWith("cuda: failed in mid-solve, and the CPU finished: CUDA device 0 " + cause);
    Rig.assertNothingIsLeft();
  }

  @Test
  void aFactorOutlivesAFailureInItsDownload() {
    double[][] lower =
        IntStream.range(0, 20).mapToObj(i -> new double[i + 1]).toArray(double[][]::new);
    IntStream.range(0, 20).forEach(i -> lower[i][i] = 4);
    String before = Arrays.deepToString(lower);
    boolean factored = false;
    for (int call = 1; !factored; call++) {
      try (Backend device = Rig.open(Rig.TINY)) {
        Register.CALLS_UNTIL_FAILURE.set(call);
        factored = device.factor(lower);
      } catch (BackendException e) {
        assertThat(Arrays.deepToString(lower)).isEqualTo(before);
      }
    }
    assertThat(lower[19][19]).isEqualTo(2);
  }
}
