package io.smal.model;

import static io.smal.model.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.loss.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FoldsTest {
  private static double[] values(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  private static List<Fold> deal(Folds folds, int rows) {
    DataSet data = DataSet.of(new double[rows][1], new double[rows]);
    return folds.deal(data, Strata.of(data, Optional.empty()));
  }

  private static List<Fold> deal(Folds folds, DataSet classes) {
    return folds.deal(classes, Strata.of(classes, Optional.of(Classes.of("0", "1").sides())));
  }

  @Test
  void randomFoldsShareOutEachClassAndSkipRowsOfNoWeight() {
    DataSet data =
        DataSet.of(new double[53][1], values(53, i -> i < 5 ? 1 : 0))
            .withWeights(values(53, i -> i < 50 ? 1 : 0));
    List<Integer> held = new ArrayList<>();
    for (Fold fold : deal(Folds.random().count(5), data)) {
      assertThat(Arrays.stream(fold.heldOut())).hasSize(10).filteredOn(i -> i < 5).hasSize(1);
      assertThat(fold.training()).hasSize(40).doesNotContain(fold.heldOut());
      Arrays.stream(fold.heldOut()).forEach(held::add);
    }
    assertThat(held).containsExactlyInAnyOrderElementsOf(IntStream.range(0, 50).boxed().toList());
  }

  @Test
  void groupsStayWholeAndShareOutARareClass() {
    DataSet data = DataSet.of(new double[60][1], values(60, i -> i % 20 < 4 ? 1 : 0));
    for (int seed = 0; seed < 20; seed++) {
      Folds folds = Folds.byGroup(Response.of(values(60, i -> i % 20))).count(4).seed(seed);
      for (Fold fold : deal(folds, data)) {
        assertThat(Arrays.stream(fold.heldOut()).map(i -> i % 20).distinct())
            .hasSize(5)
            .doesNotContainAnyElementsOf(
                Arrays.stream(fold.training()).mapToObj(i -> i % 20).toList())
            .filteredOn(group -> group < 4)
            .hasSize(1);
      }
    }
  }

  @Test
  void eachLabelIsAFold() {
    List<Fold> folds = deal(Folds.byLabel(Response.of("b", "a", "b", "c")), 4);
    assertThat(folds.stream().map(Fold::heldOut))
        .containsExactly(new int[] {1}, new int[] {0, 2}, new int[] {3});
    assertThat(folds.get(1).training()).containsExactly(1, 3);
  }

  @Test
  void foldsInOrderFitOnlyThePast() {
    List<Fold> folds = deal(Folds.inOrder(1).count(3), 9);
    assertThat(folds.stream().map(Fold::heldOut))
        .containsExactly(new int[] {3, 4}, new int[] {5, 6}, new int[] {7, 8});
    assertThat(folds.stream().map(Fold::training))
        .containsExactly(new int[] {0, 1}, new int[] {0, 1, 2, 3}, new int[] {0, 1, 2, 3, 4, 5});

    Response dates = Response.of("2024-10-01", "2023-12-31", "2024-02-01", "2024-10-01");
    folds = deal(Folds.inOrder(dates, 0), 4);
    assertThat(folds.stream().map(Fold::heldOut)).containsExactly(new int[] {2}, new int[] {0, 3});
    assertThat(folds.get(1).training()).containsExactly(1, 2);
  }

  @Test
  void timesKeepTheirOrderWhenTheClocksGoBack() {
    Response times =
        Response.of(
            "2024-10-27 02:10:00+01:00",
            "2024-10-27 02:50:00+02:00",
            "2024-10-27T01:10:00Z",
            "2024-10-27 01:30:00+02:00");
    assertThat(deal(Folds.inOrder(times, 0), 4).stream().map(Fold::heldOut))
        .containsExactly(new int[] {1}, new int[] {0, 2});
  }

  @Test
  void groupsExposeAModelThatOnlyRecognisesItsSubjects() {
    Random random = new Random(3);
    double[][] subjects = new double[20][];
    Arrays.setAll(subjects, s -> values(41, j -> random.nextGaussian()));
    double[][] x = new double[100][];
    Arrays.setAll(x, i -> values(40, j -> subjects[i / 5][j] + 0.05 * random.nextGaussian()));
    DataSet noise = DataSet.of(x, values(100, i -> subjects[i / 5][40]));
    CrossValidation search =
        CrossValidation.of(
                Regression.of(Loss.squared()), Sweep.penalty(Measure.ridge()).values(10, 0.01))
            .scoredBy(Metric.RMSE);
    Folds bySubject = Folds.byGroup(Response.of(values(100, i -> Math.floorDiv(i, 5)))).count(4);
    assertThat(search.folds(4).fit(noise).best().score()).isLessThan(0.2);
    assertThat(search.folds(bySubject).fit(noise).best().score()).isGreaterThan(0.7);
  }

  @Test
  void refusesFoldsThatCannotBeFitted() {
    Response three = Response.of(1, 1, 2, 3);
    assertRefused(() -> deal(Folds.byGroup(three).count(4), 4), "4 folds", "only 3");
    assertRefused(() -> deal(Folds.byGroup(three), 5), "4 groups for 5 rows");
    assertRefused(() -> deal(Folds.byLabel(three).count(2), 4), "2 folds", "3 are given");
    assertRefused(() -> deal(Folds.byLabel(Response.of(1, 1)), 2), "same fold label");
    assertRefused(() -> deal(Folds.inOrder(3).count(2), 9), "gap of 3");
    assertRefused(
        () -> deal(Folds.inOrder(Response.of("1/2/2024", "2/1/2024", "3/1/2024"), 0), 3),
        "data row 1 has '1/2/2024'");
    DataSet late = DataSet.of(new double[6][1], values(6, i -> i < 3 ? 0 : 1));
    assertRefused(() -> deal(Folds.inOrder(0).count(2), late), "fold 1 of 2", "class '1'");
    assertRefused(() -> Fold.of(new int[] {0, 1}, new int[] {1}), "row 1 twice");
    assertRefused(
        () -> deal(Folds.of(List.of(Fold.of(new int[] {0}, new int[] {4}))), 4), "0 to 3, not 4");
  }
}
