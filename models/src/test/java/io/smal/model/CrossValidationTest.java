package io.smal.model;

import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CrossValidationTest {
  private static final Regression SQUARED = Regression.of(Loss.squared());
  private static final DataSet DATA = Samples.linear(1, 60, 12);
  private static final Sweep LASSO = Sweep.penalty(Measure.l1()).points(12);

  private static double[] scores(Selection selection) {
    return selection.candidates().stream().mapToDouble(Selection.Candidate::score).toArray();
  }

  @Test
  void leavingOneOutMatchesSeparateFitsThatStandardiseAlone() {
    double[][] cells = Samples.cells(DATA.selectRows(0, 1, 2, 3, 4, 5, 6, 7));
    cells[0][0] = 30;
    DataSet data = Samples.withFeatures(DATA.selectRows(0, 1, 2, 3, 4, 5, 6, 7), Matrix.of(cells));
    Regression standardised = SQUARED.standardize().solver(EXACT);
    double[] losses = new double[8];
    for (int out : IntStream.range(0, 8).toArray()) {
      DataSet rest = data.selectRows(IntStream.range(0, 8).filter(i -> i != out).toArray());
      losses[out] =
          standardised
              .penalty(Measure.ridge(), 0.5)
              .fit(rest)
              .predict(data.selectRows(out))
              .metric(Metric.LOSS);
    }
    double mean = Arrays.stream(losses).sum() / 8;
    double variance = Arrays.stream(losses).map(loss -> Math.pow(loss - mean, 2)).sum() / 7;

    Selection selection =
        CrossValidation.of(standardised, Sweep.penalty(Measure.ridge()).values(0.5)).fit(data);
    assertThat(selection.folds()).isEqualTo(8);
    assertThat(selection.best().score()).isCloseTo(mean, withinPercentage(0.1));
    assertThat(selection.best().standardError())
        .isCloseTo(Math.sqrt(variance / 8), withinPercentage(0.1));
  }

  @Test
  void choosesTheBestAndTheTightestWithinOneStandardError() {
    Selection selection = CrossValidation.of(SQUARED, LASSO).fit(DATA);
    assertThat(selection.status()).isEqualTo(Status.OPTIMAL);
    assertThat(selection.folds()).isEqualTo(10);
    Selection.Candidate best = selection.best();
    double[] scores = scores(selection);
    assertThat(best.score()).isEqualTo(Arrays.stream(scores).min().orElseThrow());
    int chosen = selection.candidates().indexOf(selection.oneStandardError());
    assertThat(scores[chosen]).isLessThanOrEqualTo(best.score() + best.standardError());
    assertThat(Arrays.stream(scores, 0, chosen))
        .isNotEmpty()
        .allMatch(score -> score > best.score() + best.standardError());
    assertThat(selection.oneStandardError().model().support()).contains(0, 1).hasSizeLessThan(8);
    assertSameOptimum(best.model(), SQUARED.penalty(Measure.l1(), best.values().get(0)).fit(DATA));
  }

  @Test
  void aGridHoldsEveryPair() {
    Sweep fused = Sweep.budget(Measure.totalVariation()).points(3);
    Selection selection =
        CrossValidation.of(SQUARED, Sweep.budget(Measure.l1()).values(0.5, 3), fused)
            .folds(3)
            .fit(DATA);
    assertThat(selection.candidates())
        .extracting(point -> point.values().get(0))
        .containsExactly(0.5, 0.5, 0.5, 3.0, 3.0, 3.0);
    assertThat(selection.best().values().get(0)).isEqualTo(3);
    for (Selection.Candidate point : selection.candidates()) {
      Regression alone = SQUARED.budget(Measure.l1(), point.values().get(0));
      Selection single =
          CrossValidation.of(alone, fused.values(point.values().get(1))).folds(3).fit(DATA);
      assertSameOptimum(point.model(), single.best().model());
      assertThat(point.score()).isCloseTo(single.best().score(), withinPercentage(0.5));
    }
  }

  @Test
  void theSeedDecidesTheFolds() {
    CrossValidation search = CrossValidation.of(SQUARED, LASSO.points(3)).folds(3);
    assertThat(scores(search.seed(1).fit(DATA)))
        .isEqualTo(scores(search.seed(1).fit(DATA)))
        .isNotEqualTo(scores(search.seed(2).fit(DATA)));
  }

  @ParameterizedTest
  @EnumSource
  void aColumnThatIsConstantWithinAFoldDoesNoHarm(Role role) {
    double[][] cells = Samples.cells(DATA);
    for (int i = 0; i < cells.length; i++) {
      cells[i][10] = i == 0 ? 5 : 0;
      cells[i][11] = i == 0 ? 1000 : 0.1;
    }
    Sweep sweep = Sweep.of(Measure.l1(), role).values(0.01, 100);
    CrossValidation search = CrossValidation.of(SQUARED.standardize(), sweep).folds(3);
    Selection selection = search.fit(Samples.withFeatures(DATA, Matrix.of(cells)));
    assertThat(selection.status()).isEqualTo(Status.OPTIMAL);
    DataSet without =
        Samples.withFeatures(DATA, DATA.features().selectColumns(IntStream.range(0, 10).toArray()));
    assertThat(selection.best().score())
        .isCloseTo(search.fit(without).best().score(), withinPercentage(10));
  }

  @Test
  void aClassifierCanBeScoredByItsAuc() {
    Selection selection =
        CrossValidation.of(Regression.of(Loss.logistic()), LASSO.points(5).depth(0.05))
            .scoredBy(Metric.AUC)
            .folds(4)
            .fit(Samples.twoClasses(2, 80, 4));
    assertThat(selection.best().score())
        .isEqualTo(Arrays.stream(scores(selection)).max().orElseThrow())
        .isGreaterThan(0.85);
    assertThat(selection.best().model().classes()).contains(Classes.of("no", "yes"));
  }

  @Test
  void infeasiblePointsAreNeverChosen() {
    Selection selection =
        CrossValidation.of(SQUARED.sum(1), Sweep.budget(Measure.l1()).values(0.5, 3))
            .folds(2)
            .fit(DATA);
    assertThat(scores(selection)[0]).isNaN();
    assertThat(selection.oneStandardError().values()).containsExactly(3.0);
  }

  @ParameterizedTest
  @CsvSource({"5, 0", "12, 0", "17, 2", "40, 2"})
  void cancellationLeavesACertifiedChoice(int fits, int folds) {
    AtomicInteger finished = new AtomicInteger();
    Regression cancelled =
        SQUARED.solver(Solver.defaults().withCancellation(() -> finished.get() == fits));
    Selection selection =
        CrossValidation.of(cancelled, LASSO)
            .fit(
                DATA,
                progress -> {
                  assertThat(progress.total()).isEqualTo(12 * 11);
                  finished.set(progress.finished());
                });
    assertThat(selection.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(selection.folds()).isEqualTo(folds);
    assertCertified(selection.best().model().summary());
    assertThat(selection.oneStandardError().model().support()).isNotEmpty();
  }

  @Test
  void findsASensibleLassoForTecator() throws IOException {
    double[][] table =
        Files.readAllLines(Path.of("../examples/tecator.csv")).stream()
            .skip(1)
            .map(line -> Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    DataSet data =
        DataSet.of(
            Matrix.of(table).selectColumns(IntStream.range(0, 100).toArray()),
            Stream.of(table).mapToDouble(line -> line[100]).toArray());
    Selection selection =
        CrossValidation.of(SQUARED, Sweep.penalty(Measure.l1()))
            .folds(3)
            .scoredBy(Metric.RMSE)
            .fit(data);
    assertThat(selection.status()).isEqualTo(Status.OPTIMAL);
    // The fat content has a standard deviation of 12.7. The best penalty is beyond the first 100.
    assertThat(selection.best().score()).isLessThan(2.7);
    assertThat(selection.candidates().indexOf(selection.best())).isBetween(100, 123);
    assertThat(selection.oneStandardError().model().support()).hasSizeBetween(4, 40);
  }

  @ParameterizedTest
  @EnumSource
  void onlyAnAutomaticRangeThatEndsTooSoonIsExtended(Role role) {
    // The response is the small difference of two columns.
    double[][] x = Samples.cells(Samples.linear(4, 40, 2));
    double[] y = Stream.of(x).mapToDouble(cell -> cell[0] + cell[1]).toArray();
    Stream.of(x).forEach(cell -> cell[1] = cell[0] + 5e-4 * cell[1]);
    DataSet collinear = DataSet.of(x, y);
    Sweep sweep = Sweep.of(Measure.l1(), role);
    CrossValidation search = CrossValidation.of(SQUARED, sweep).folds(2);
    List<SweepProgress> seen = new ArrayList<>();
    Selection extended = search.fit(collinear, seen::add);
    assertThat(extended.candidates()).hasSize(125);
    assertThat(extended.best().model().coefficient(1)).isCloseTo(2000, withinPercentage(5));
    assertThat(seen).hasSize(375).last().extracting(SweepProgress::total).isEqualTo(375);
    assertThat(search.fit(DATA).candidates()).hasSize(100);
    assertThat(CrossValidation.of(SQUARED, sweep.points(9)).folds(2).fit(collinear).candidates())
        .hasSize(9);

    seen.clear();
    Regression cancelled =
        SQUARED.solver(Solver.defaults().withCancellation(() -> seen.size() == 330));
    Selection cut = CrossValidation.of(cancelled, sweep).folds(2).fit(collinear, seen::add);
    assertThat(cut.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(scores(cut)).isEqualTo(Arrays.copyOf(scores(extended), 100));
  }

  @Test
  void refusesWhatCannotBeFolded() {
    CrossValidation search = CrossValidation.of(SQUARED, LASSO);
    assertRefused(() -> search.folds(1), "at least 2");
    assertRefused(() -> search.folds(61).fit(DATA), "61 folds", "only 60");
    assertRefused(() -> search.scoredBy(Metric.AUC).fit(DATA), "auc cannot score a regression");
    assertRefused(
        () -> search.scoredBy(Metric.R2).fit(DATA.selectRows(0, 1, 2)), "r2 is not defined");
    assertRefused(
        () ->
            CrossValidation.of(Regression.of(Loss.hinge()), LASSO).fit(Samples.twoClasses(3, 3, 2)),
        "'yes' has only one");
  }
}
