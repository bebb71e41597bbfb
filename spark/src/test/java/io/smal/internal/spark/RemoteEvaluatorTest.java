package io.smal.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.Matrix;
import io.smal.spark.Mishaps;
import io.smal.spark.Sample;
import io.smal.spark.Sessions;
import java.util.Arrays;
import java.util.Random;
import org.apache.spark.storage.StorageLevel;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Remote rows answer as local rows do, under seeded commands and seeded mishaps. */
class RemoteEvaluatorTest {
  private static final Offset<Double> ROUNDING = within(1e-7);
  private static final double[] SCALES = {1, 2, 0.5, 1, 3};
  private static final Sample SAMPLE = Sample.numbers(120, SCALES.length, 0.3);

  private final Engine engine = new Engine(new ScalarBackend());
  private final Random random = new Random(1);
  private Blocks blocks;
  private TermEvaluator remote;
  private TermEvaluator local;

  private void open(String loss) {
    Labelling labelling = new Labelling(loss, Labelling.Kind.NUMBERS);
    blocks =
        Blocks.cache(SAMPLE.rows(Sessions.local()), labelling, true, StorageLevel.MEMORY_ONLY(), 2);
    remote = new RemoteTerm(new DriverState(blocks, SCALES, true), 0).evaluator(engine);
    double[] signs = Arrays.stream(SAMPLE.labels()).map(label -> -1).toArray();
    AffineMap map =
        new AffineMap(
            Matrix.of(SAMPLE.features()), SCALES, new double[5], 5, signs, SAMPLE.labels());
    local =
        Evaluators.open(
            LocalTerm.weighted(labelling.atom(new double[0]), map, SAMPLE.weights()), engine);
    assertThat(remote.moments().means()).containsExactly(local.moments().means(), ROUNDING);
    assertThat(remote.moments().variances()).containsExactly(local.moments().variances(), ROUNDING);
    remote.centreColumns(remote.moments().means());
    local.centreColumns(local.moments().means());
  }

  @AfterEach
  void close() {
    blocks.close();
  }

  @ParameterizedTest
  @CsvSource({"squared, 0", "quantile:0.3, 0", "quantile:0.3, 0.2", "huber:1, 0.2"})
  void answersMatch(String loss, double mishapRate) {
    open(loss);
    Mishaps.during(
        task -> {
          double draw = new Random(task.taskAttemptId() * 0x9E3779B97F4A7C15L).nextDouble();
          if (draw < mishapRate) {
            Mishaps.dropBlocks(task);
          } else if (draw < 1.2 * mishapRate && task.attemptNumber() == 0) {
            Mishaps.loseResult(task);
          }
        },
        () -> {
          for (int round = 0; round < 2; round++) {
            exercise(remote, local);
            int[] kept = {round, 3, 5};
            TermEvaluator remotePart = remote.restrict(kept);
            TermEvaluator localPart = local.restrict(kept);
            double[] x = Maps.place(exercise(remotePart, localPart), kept, new double[6]);
            remote.adopt(remotePart, x);
            local.adopt(localPart, x);
            assertThat(remote.gradient(x)).containsExactly(local.gradient(x), ROUNDING);
          }
          remote.resume(new double[0]);
          local.resume(new double[0]);
          exercise(remote, local);
        });
  }

  /** Takes an epoch's kind of steps on both, and returns where they end. */
  private double[] exercise(TermEvaluator ours, TermEvaluator theirs) {
    int size = ours.variables();
    double eta = 1 + 9 * random.nextDouble();
    double[] x = random.doubles(size, -1, 1).toArray();
    double[] direction = random.doubles(size, -1, 1).toArray();
    double[] end = new double[size];
    Arrays.setAll(end, j -> x[j] + 0.3 * direction[j]);
    double[][] answers = new double[2][];
    for (TermEvaluator rows : new TermEvaluator[] {ours, theirs}) {
      double[][] lower = Triangles.create(2);
      double[][] line = new double[2][2];
      rows.smooth(Smoothing.CENTRED, eta);
      double[] first = rows.gradient(x).clone();
      rows.addCurvature(2, new int[] {1, size - 1}, lower);
      rows.aim(direction);
      rows.probe(new double[] {1, 0.3}, line[0], line[1]);
      rows.advance(0.3, end);
      double[] second = rows.gradient(end).clone();
      double[] values = {rows.values().minorant, rows.values().move, rows.value(x)};
      rows.recentre();
      answers[rows == ours ? 0 : 1] =
          Arrays.stream(
                  new double[][] {first, lower[0], lower[1], line[0], line[1], second, values})
              .flatMapToDouble(Arrays::stream)
              .toArray();
    }
    assertThat(answers[0]).containsExactly(answers[1], ROUNDING);
    return end;
  }

  @Test
  void aBlockThatIsLostLateReplaysOnlyTheJournal() {
    open("absolute");
    remote.smooth(Smoothing.CENTRED, 1000);
    local.smooth(Smoothing.CENTRED, 1000);
    double[] x = new double[6];
    for (int epoch = 0; epoch < TermState.LONGEST_JOURNAL + 3; epoch++) {
      assertThat(remote.gradient(x)).containsExactly(local.gradient(x), ROUNDING);
      remote.recentre();
      local.recentre();
    }
    local.resume(new double[0]);
    for (int epoch = 0; epoch < TermState.LONGEST_JOURNAL; epoch++) {
      local.gradient(x);
      local.recentre();
    }
    Mishaps.during(
        Mishaps::dropBlocks,
        () -> assertThat(remote.gradient(x)).containsExactly(local.gradient(x), ROUNDING));
  }
}
