package io.smal.model;

import static io.smal.model.Samples.CLOSE;
import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathTest {
  private static final Regression SQUARED = Regression.of(Loss.squared());
  private static final DataSet DATA = Samples.linear(1, 40, 6);
  private static final Sweep LASSO = Sweep.penalty(Measure.l1());
  private static final Sweep BUDGET = Sweep.budget(Measure.l1());

  private static double[] values(RegularizationPath path) {
    return path.points().stream().mapToDouble(RegularizationPath.Point::value).toArray();
  }

  @Test
  void theLassoPathIsSoftThresholdingFromWhereItBegins() {
    RegularizationPath path =
        SQUARED.withoutIntercept().solver(EXACT).path(Samples.identity(3, -2, 0.5), LASSO);
    assertThat(path.points()).hasSize(100);
    assertThat(path.status()).isEqualTo(Status.OPTIMAL);
    for (int k = 0; k < 100; k++) {
      RegularizationPath.Point point = path.points().get(k);
      assertThat(point.value()).isCloseTo(Math.pow(1e-4, k / 99.0), withinPercentage(1e-9));
      double cut = 3 * point.value();
      assertThat(point.model().coefficients())
          .containsExactly(row(3 - cut, Math.min(0, cut - 2), Math.max(0, 0.5 - cut)), CLOSE);
    }
  }

  @Test
  void aWeightedBudgetPathEndsAtTheWeightedFit() {
    DataSet data = DataSet.of(column(1, 1), row(0, 4)).withWeights(3, 1);
    for (DataSet same : List.of(data, Samples.repeated(data))) {
      double[] budgets = values(SQUARED.withoutIntercept().path(same, BUDGET));
      assertThat(budgets).hasSize(100).startsWith(0).isSorted().doesNotHaveDuplicates();
      assertThat(budgets[99]).isCloseTo(1, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "absolute", "huber:1", "hinge", "logistic"})
  void aWeightIsARepetitionInTheRange(String name) {
    Loss loss = Loss.parse(name);
    // Repetition makes these rows outnumber the columns, which must not deepen the range.
    DataSet data =
        Samples.weighted(
            loss.needsClasses() ? Samples.twoClasses(2, 17, 14) : Samples.linear(2, 17, 14));
    Regression regression = Regression.of(loss).standardize();
    for (Sweep sweep : List.of(LASSO.points(3), BUDGET.points(3))) {
      double[] weighted = values(regression.path(data, sweep));
      assertThat(values(regression.path(Samples.repeated(data), sweep)))
          .containsExactly(weighted, within(2e-3 * Math.max(weighted[0], weighted[2])));
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyMeasureRunsFromRestToNearlyTheFreeFit(Role role) {
    double free = SQUARED.fit(DATA).summary().objective();
    for (Measure measure : MeasureTest.ALL) {
      RegularizationPath path = SQUARED.path(DATA, Sweep.of(measure, role).points(12));
      path.points().forEach(point -> assertCertified(point.model().summary()));
      double[] used =
          path.points().stream()
              .mapToDouble(point -> point.model().summary().measure(measure.name()).value())
              .toArray();
      assertThat(used[0]).as(measure.name()).isLessThan(1e-3 * used[11]);
      assertThat(used[1]).as(measure.name()).isGreaterThan(used[0] + 1e-6 * used[11]);
      assertThat(path.points().get(11).model().predict(DATA).metric(Metric.LOSS))
          .as(measure.name())
          .isCloseTo(free, withinPercentage(0.01));
    }
  }

  @ParameterizedTest
  @EnumSource
  void pointsAreTheColdFitsWithTheOthersHeld(Role role) {
    Regression fixed = Regression.of(Loss.absolute()).budget(Measure.totalVariation(), 2);
    for (RegularizationPath.Point point :
        fixed.path(DATA, Sweep.of(Measure.l1(), role).points(8)).points()) {
      Regression cold =
          role == Role.BUDGET
              ? fixed.budget(Measure.l1(), point.value())
              : fixed.penalty(Measure.l1(), point.value());
      assertSameOptimum(point.model(), cold.fit(DATA));
    }
  }

  @Test
  void warmStartsSaveSteps() {
    Regression logistic = Regression.of(Loss.logistic());
    DataSet data = Samples.twoClasses(3, 100, 30);
    long warm = 0;
    long cold = 0;
    for (RegularizationPath.Point point : logistic.path(data, LASSO.depth(0.01)).points()) {
      warm += point.model().summary().work().steps();
      cold += logistic.penalty(Measure.l1(), point.value()).fit(data).summary().work().steps();
    }
    assertThat(warm).isLessThan(cold);
  }

  @Test
  void theFirstPenaltyLeavesOnlyExemptColumns() {
    RegularizationPath path =
        SQUARED.path(DATA, Sweep.penalty(Measure.l1().exempting("x0")).points(30));
    assertThat(path.points().get(0).model().support()).containsExactly(0);
    assertThat(path.points().get(1).model().support()).hasSizeGreaterThan(1);
  }

  @Property(tries = 30, seed = "1")
  void theFirstPenaltyLeavesNoCoefficient(@ForAll long seed) {
    RegularizationPath path =
        Regression.of(Loss.logistic())
            .standardize()
            .path(Samples.twoClasses(seed, 31, 5), LASSO.points(2).depth(0.98));
    assertThat(path.points().get(0).model().support()).isEmpty();
    assertThat(path.points().get(1).model().support()).isNotEmpty();
  }

  @Test
  void aBudgetStartsWhereItCanBeMet() {
    RegularizationPath path = SQUARED.sum(0.5).path(DATA, BUDGET.points(5));
    assertThat(values(path)[0]).isBetween(0.5, 0.501);
    path.points().forEach(point -> assertCertified(point.model().summary()));
  }

  @Test
  void givenValuesRunFromTheTightestAndMayBeInfeasible() {
    assertThat(values(SQUARED.path(DATA, LASSO.values(0, 1, 0.5, 1)))).containsExactly(1, 0.5, 0);
    RegularizationPath path = SQUARED.sum(1).path(DATA, BUDGET.values(2, 0.5));
    assertThat(path.points())
        .extracting(point -> point.model().summary().status())
        .containsExactly(Status.INFEASIBLE, Status.OPTIMAL);
    assertThat(path.status()).isEqualTo(Status.OPTIMAL);
    assertThat(SQUARED.sum(1).upper(0).path(DATA, BUDGET).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void cancellationKeepsTheFinishedPoints() {
    List<SweepProgress> seen = new ArrayList<>();
    RegularizationPath path =
        SQUARED
            .solver(Solver.defaults().withCancellation(() -> seen.size() == 7))
            .path(DATA, LASSO, seen::add);
    assertThat(path.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(path.points())
        .hasSize(7)
        .allSatisfy(point -> assertCertified(point.model().summary()));
    assertThat(seen).extracting(SweepProgress::finished).containsExactly(1, 2, 3, 4, 5, 6, 7);
    assertThat(seen).extracting(SweepProgress::total).containsOnly(100);
  }

  @ParameterizedTest
  @EnumSource
  void aRangeThatWasCutShortIsNotOptimal(Role role) {
    Sweep sweep = Sweep.of(Measure.l1(), role);
    RegularizationPath cancelled =
        SQUARED.solver(Solver.defaults().withCancellation(() -> true)).path(DATA, sweep);
    assertThat(cancelled.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(cancelled.points()).hasSize(1);
    assertThat(SQUARED.solver(Solver.defaults().withStepLimit(0)).path(DATA, sweep).status())
        .isEqualTo(Status.LIMIT_REACHED);
  }

  @Test
  void refusesASweepThatChangesNothing() {
    assertRefused(
        () -> SQUARED.path(DataSet.of(column(1, 2, 3), row(5, 5, 5)), LASSO),
        "the l1 penalty has no range");
    assertRefused(() -> SQUARED.lower(0).sum(1).path(DATA, BUDGET), "no range");
    assertRefused(
        () -> SQUARED.path(Samples.identity(1), Sweep.budget(Measure.totalVariation())),
        "no range");
    assertRefused(() -> SQUARED.penalty(Measure.l1(), 1).path(DATA, LASSO), "given twice");
    assertRefused(() -> LASSO.values(1, -1), "at least 0");
  }
}
