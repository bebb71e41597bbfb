package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Functions;
import io.smal.InnerSolver;
import io.smal.Problem;
import io.smal.RetainedData;
import io.smal.Schedule;
import io.smal.Solver;
import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.AcceleratorProvider;
import io.smal.internal.backend.KernelFormula;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.matrix.Matrix;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A dry run takes its results from the stand-in here, so both count the very same job. */
@ExtendWith(Rig.class)
public final class DryRunTest {
  private static final int THREADS = 4;
  private static final Solver DRY = Solver.defaults().withBackend("dry").withStepLimit(300);
  private static DryRun run;

  /** Offers the dry run to the solver. */
  public static final class Provider implements AcceleratorProvider {
    @Override
    public String name() {
      return "dry";
    }

    @Override
    public int priority() {
      return -1;
    }

    @Override
    public String describe(Request request) {
      return "a dry run";
    }

    @Override
    public Optional<String> obstacle(Request request) {
      return Optional.empty();
    }

    @Override
    public Accelerator open(Request request) {
      return run.open(Rig.open(Tuning.DEFAULT));
    }
  }

  @BeforeEach
  void start() {
    Rig.needsStandIn();
    Register.THREADS_PER_BLOCK.set(THREADS);
    run = new DryRun((int) Register.PROCESSORS.get(), THREADS, Runnable::run);
  }

  private static void assertCountsAgree() {
    assertThat(run.traffic().launches()).isPositive();
    assertThat(run.traffic())
        .isEqualTo(
            new DryRun.Traffic(
                Register.LAUNCHES.get(),
                Register.WAITS.get(),
                Register.BYTES_UP.get(),
                Register.BYTES_DOWN.get()));
  }

  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "SPARSE"})
  void countsWholeSolvesAsTheStandInDoes(Storage storage) {
    Matrix wide = Specimen.of(storage, 30, 5000, 0).matrix();
    try (RetainedData data = DRY.retain(wide)) {
      for (Matrix rows : new Matrix[] {wide, wide.selectRows(IntStream.range(5, 30).toArray())}) {
        double[] response = new Random(1).doubles(rows.rows()).toArray();
        data.solver()
            .solve(
                Problem.minimize(Functions.squaredError(rows, response))
                    .subjectTo("l1", Functions.l1().atMost(0.5)));
      }
    }
    for (InnerSolver inner : InnerSolver.values()) {
      DRY.withInnerSolver(inner).solve(Problems.fusedLasso(storage));
    }
    DRY.withSchedule(Schedule.geometric().withEpochs(2)).solve(Problems.fusedLasso(storage));
    assertThat(Register.STEPS.get()).isPositive();
    assertCountsAgree();
  }

  @Test
  void countsFactorsKernelsAndLongCopiesAsTheStandInDoes() {
    try (Accelerator device = run.open(Rig.open(Tuning.DEFAULT))) {
      double[][] identity = new double[300][300];
      IntStream.range(0, 300).forEach(i -> identity[i][i] = 1);
      assertThat(device.factor(identity)).isTrue();
      int points = 1_200_000;
      device
          .load(Matrix.of(new double[points]))
          .kernelSums(new KernelFormula(2, 0), new int[1], new double[1], new double[points]);
    }
    assertCountsAgree();
  }
}
