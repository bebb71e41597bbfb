package io.smal.model;

import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TuningTest {
  private static final DataSet DATA = Samples.twoClasses(1, 60, 3);
  private static final Folds THIRDS =
      Folds.byLabel(Response.of(IntStream.range(0, 60).map(i -> i % 3).asDoubleStream().toArray()));
  private static final NeymanPearson GUARDED =
      NeymanPearson.protecting("no", 0.2).loss(Loss.logistic()).solver(EXACT);
  private static final double[] ONE = {1};

  /** Returns the mean held-out metric of three separate fits. */
  private static double separately(Function<DataSet, Model> fit, Metric metric) {
    return IntStream.range(0, 3)
        .mapToDouble(
            k ->
                fit.apply(DATA.selectRows(Vectors.where(60, i -> i % 3 != k)))
                    .predict(DATA.selectRows(Vectors.where(60, i -> i % 3 == k)))
                    .metric(metric))
        .average()
        .orElseThrow();
  }

  @Test
  void theNeymanPearsonErrorChargesForAnExcessOverAlpha() {
    NeymanPearson strict =
        NeymanPearson.protecting("no", 0.01).penalty(Measure.ridge(), 0.01).solver(EXACT);
    for (NeymanPearson estimator : List.of(GUARDED.standardize(), strict)) {
      Sweep sweep = Sweep.budget(Measure.l2()).values(1, 9);
      for (Tuning.Candidate<NeymanPearson.Result> point :
          Tuning.of(estimator, List.of(sweep)).folds(THIRDS).fit(DATA).candidates()) {
        NeymanPearson alone = estimator.budget(Measure.l2(), point.values().get(0));
        double guarded = separately(rows -> alone.fit(rows).model(), Metric.FALSE_POSITIVE_RATE);
        double other = separately(rows -> alone.fit(rows).model(), Metric.FALSE_NEGATIVE_RATE);
        assertThat(point.score())
            .isCloseTo(other + Math.max(0, guarded / estimator.alpha() - 1), within(1e-12));
        assertSameOptimum(point.model(), alone.fit(DATA).model());
      }
    }
  }

  @Test
  void theRowsThatSetTheThresholdHaveNoSayInTheChoice() {
    NeymanPearson estimator = GUARDED.delta(0.2);
    double[][] cells = Samples.cells(DATA);
    Arrays.stream(estimator.thresholdRows(DATA)).forEach(row -> cells[row][0] += 5);
    Tuning<NeymanPearson.Result> tuning =
        Tuning.of(estimator, List.of(Sweep.budget(Measure.l1()).points(3)))
            .scoredBy(Metric.LOSS)
            .folds(THIRDS);
    Tuning.Candidate<NeymanPearson.Result> best = tuning.fit(DATA).best();
    Tuning.Candidate<NeymanPearson.Result> moved =
        tuning.fit(Samples.withFeatures(DATA, Matrix.of(cells))).best();
    assertThat(moved.values().get(0)).isCloseTo(best.values().get(0), within(1e-2));
    assertThat(moved.score()).isCloseTo(best.score(), within(1e-3));
    assertThat(moved.fit().heldOut().orElseThrow().threshold())
        .isGreaterThan(best.fit().heldOut().orElseThrow().threshold() + 1);
  }

  @Test
  void kernelsAreScoredAsSeparateFitsWouldBe() {
    MultipleKernel estimator = MultipleKernel.of(Kernel.linear(), Kernel.rbf(0.5));
    Choice<Tuning.Candidate<KernelModel>> choice =
        Tuning.of(estimator, new double[] {3, 0.1}, new double[] {2})
            .scoredBy(Metric.LOSS)
            .folds(THIRDS)
            .fit(DATA);
    assertThat(choice.status()).isEqualTo(Status.OPTIMAL);
    assertThat(choice.candidates().stream().map(Tuning.Candidate::values))
        .containsExactly(List.of(0.1, 2.0), List.of(3.0, 2.0));
    for (Tuning.Candidate<KernelModel> point : choice.candidates()) {
      MultipleKernel alone = estimator.norm(2).cost(point.values().get(0));
      assertThat(point.score()).isCloseTo(separately(alone::fit, Metric.LOSS), within(5e-3));
    }
  }

  @Test
  void aPrecomputedKernelIsDividedWithItsRows() {
    double[][] x = Samples.cells(DATA);
    double[][] gram = new double[60][60];
    IntStream.range(0, 60).forEach(i -> Arrays.setAll(gram[i], j -> Vectors.dot(x[i], x[j])));
    Tuning<KernelModel> given =
        Tuning.of(MultipleKernel.of(Kernel.precomputed()), ONE, ONE, Matrix.of(gram));
    assertThat(given.folds(THIRDS).fit(DATA).best().score())
        .isCloseTo(
            separately(MultipleKernel.of(Kernel.linear())::fit, Metric.ACCURACY), within(1e-12));
  }

  @Test
  void aLabelThatOnlyOneFoldHasCountsWithItsSide() {
    String[] labels =
        IntStream.range(0, 60).mapToObj(DATA.response()::label).toArray(String[]::new);
    labels[1] = "maybe";
    Tuning<NeymanPearson.Result> tuning = Tuning.of(GUARDED, List.of()).folds(THIRDS);
    assertThat(tuning.fit(DATA.withResponse(Response.of(labels))).best().score())
        .isEqualTo(tuning.fit(DATA).best().score());
    assertRefused(() -> tuning.scoredBy(Metric.RMSE), "rmse cannot score a classifier");
  }

  @Test
  void anInterruptionKeepsTheFinishedFolds() {
    AtomicInteger fits = new AtomicInteger();
    Solver solver = Solver.defaults().withCancellation(() -> fits.get() >= 5);
    Choice<?> choice =
        Tuning.of(GUARDED.solver(solver), List.of(Sweep.budget(Measure.l1()).values(1, 2)))
            .folds(THIRDS)
            .fit(DATA, progress -> fits.incrementAndGet());
    assertThat(choice.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(choice.folds()).isEqualTo(1);
    assertThat(choice.best().score()).isNotNaN();
  }
}
