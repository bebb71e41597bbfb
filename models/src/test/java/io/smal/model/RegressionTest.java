package io.smal.model;

import static io.smal.model.Samples.CLOSE;
import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.column.Spreads;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegressionTest {
  private static final Regression SQUARED = Regression.of(Loss.squared()).solver(EXACT);
  private static final Regression DENOISE = SQUARED.withoutIntercept();
  private static final DataSet BALL = Samples.identity(3, -2, 0.5);

  @Test
  void aBudgetSoftThresholdsAndItsMultiplierIsThePenalty() {
    LinearModel model = DENOISE.budget(Measure.l1(), 2).budget(Measure.linf(), 9).fit(BALL);
    assertCertified(model.summary());
    assertThat(model.coefficients()).containsExactly(row(1.5, -0.5, 0), CLOSE);
    assertThat(model.support()).containsExactly(0, 1);
    assertThat(model.summary().multiplier("l1")).isCloseTo(0.5, CLOSE);
    assertThat(model.summary().measures())
        .extracting(MeasureValue::binds)
        .containsExactly(true, false);
    assertThat(model.summary().measure("linf").value()).isCloseTo(1.5, CLOSE);
    assertThat(DENOISE.penalty(Measure.l1(), 0.5).fit(BALL).coefficients())
        .containsExactly(row(1.5, -0.5, 0), CLOSE);
  }

  @Test
  void fusedCoefficientsAreExactlyEqual() {
    double[] fused =
        DENOISE
            .budget(Measure.totalVariation(), 3)
            .fit(Samples.identity(0, 1, 5, 6))
            .coefficients();
    assertThat(fused).containsExactly(row(1.5, 1.5, 4.5, 4.5), CLOSE);
    assertThat(fused[0]).isEqualTo(fused[1]);
    assertThat(fused[2]).isEqualTo(fused[3]);
  }

  @Test
  void budgetsOfZeroAndFarAboveNeed() {
    DataSet line = DataSet.of(column(1, 2, 3), row(3, 5, 7));
    LinearModel none = SQUARED.budget(Measure.l1(), 0).fit(line);
    assertThat(none.support()).isEmpty();
    assertThat(none.intercept()).isCloseTo(5, CLOSE);
    LinearModel exact = Regression.of(Loss.squared()).budget(Measure.l1(), 1e6).fit(line);
    assertCertified(exact.summary());
    assertThat(exact.coefficient(0)).isCloseTo(2, CLOSE);
    assertThat(exact.intercept()).isCloseTo(1, CLOSE);
    assertThat(exact.summary().measure("l1").binds()).isFalse();
  }

  @Test
  void duplicateColumnsShareAndOneRowSuffices() {
    DataSet twins = DataSet.of(new double[][] {{1, 1}, {2, 2}}, row(2, 4));
    assertThat(DENOISE.budget(Measure.l1(), 1).fit(twins).predict(twins).scores())
        .containsExactly(row(1, 2), CLOSE);
    DataSet single = DataSet.of(new double[][] {{1, 2}}, row(4));
    assertThat(DENOISE.budget(Measure.l1(), 1).fit(single).coefficients())
        .containsExactly(row(0, 1), CLOSE);
    assertThat(SQUARED.standardize().budget(Measure.l1(), 1).fit(single).predict(single).scores())
        .containsExactly(row(4), CLOSE);
  }

  @ParameterizedTest
  @CsvSource({"squared, 22", "absolute, 3", "quantile:0.7, 4", "quantile:0.1, 1", "huber:4, 3.5"})
  void eachLossHasItsOwnCentre(String loss, double centre) {
    DataSet data = DataSet.of(new double[5][1], row(1, 2, 3, 4, 100));
    LinearModel model =
        Regression.of(Loss.parse(loss)).budget(Measure.l1(), 1).solver(EXACT).fit(data);
    assertThat(model.intercept()).isCloseTo(centre, within(1e-3));
    assertThat(model.loss().orElseThrow().name()).isEqualTo(loss);
  }

  @Test
  void logisticRegressionRecoversTheOddsOfATable() {
    DataSet table =
        DataSet.of(column(0, 0, 1, 1), new String[] {"ill", "well", "ill", "well"})
            .withWeights(1, 3, 4, 1);
    Regression logistic = Regression.of(Loss.logistic()).budget(Measure.l1(), 10).solver(EXACT);
    LinearModel model = logistic.positive("ill").fit(table);
    assertThat(model.coefficient(0)).isCloseTo(Math.log(12), CLOSE);
    assertThat(model.predict(table).probabilities())
        .containsExactly(row(0.25, 0.25, 0.8, 0.8), CLOSE);
    assertThat(model.predict(table).labels()).containsExactly("well", "well", "ill", "ill");
    assertThat(logistic.fit(table).classes()).contains(Classes.of("ill", "well"));
  }

  @Test
  void oneClassIsToldFromTheRest() {
    DataSet data = DataSet.of(column(0, 1, 3), new String[] {"a", "b", "c"});
    LinearModel model =
        Regression.of(Loss.hinge())
            .positive("c")
            .penalty(Measure.ridge(), 0.01)
            .solver(EXACT)
            .fit(data);
    assertThat(row(model.coefficient(0), model.intercept())).containsExactly(row(1, -2), CLOSE);
    assertThat(model.predict(data).labels()).containsExactly("not c", "not c", "c");
  }

  @Test
  void boundsAndTheSumStayInTheUnitsOfTheData() {
    LinearModel model = DENOISE.standardize().lower(-0.1).upper(1.3, 9, 9).sum(1.5).fit(BALL);
    assertThat(model.coefficients()).startsWith(1.3, -0.1);
    assertThat(model.coefficient(2)).isCloseTo(0.3, CLOSE);
    assertThat(DENOISE.budget(Measure.l1(), 1).sum(2).fit(BALL).summary().status())
        .isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void standardisingDividesByTheWeightedDeviation() {
    // The mean is 1e9 + 1 and the variance 3. The row of no weight must not count.
    DataSet data = DataSet.of(column(-5, 1e9, 1e9 + 4), row(7, 0, 40)).withWeights(0, 3, 1);
    assertThat(Spreads.of(data)).containsExactly(row(Math.sqrt(3)), within(1e-12));
    LinearModel model =
        Regression.of(Loss.squared()).standardize().budget(Measure.l1(), 3).fit(data);
    assertThat(model.coefficient(0)).isCloseTo(Math.sqrt(3), CLOSE);
    assertThat(model.summary().measure("l1").value()).isCloseTo(3, CLOSE);
  }

  @Test
  void aConstantColumnGetsNoCoefficient() {
    DataSet data = DataSet.of(new double[][] {{0.1, 0, 1}, {0.1, 0, 2}, {0.1, 0, 4}}, row(1, 3, 2));
    for (DataSet stored : List.of(data, Samples.sparse(data))) {
      assertThat(SQUARED.standardize().penalty(Measure.l1(), 0.01).fit(stored).support())
          .containsExactly(2);
    }
  }

  @Test
  void coefficientsCanBeWeightedOrExempt() {
    DataSet data = BALL.withFeatureNames(List.of("a", "b", "c"));
    Measure measure = Measure.l1().weighted(Map.of("a", 2.0)).exempting("c");
    assertThat(DENOISE.penalty(measure, 1 / 3.0).fit(data).coefficients())
        .containsExactly(row(1, -1, 0.5), CLOSE);
    LinearModel free = DENOISE.budget(Measure.l1().exempting("a", "b", "c"), 0).fit(data);
    assertThat(free.coefficients()).containsExactly(row(3, -2, 0.5), CLOSE);
    assertThat(free.summary().multiplier("l1")).isZero();
  }

  @Test
  void aStoppedFitReportsItsOwnObjective() {
    DataSet data = Samples.linear(1, 30, 8);
    Regression lasso = Regression.of(Loss.absolute()).budget(Measure.l1(), 2);
    LinearModel stopped = lasso.solver(Solver.defaults().withStepLimit(1)).fit(data);
    assertThat(stopped.summary().status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(stopped.summary().objective())
        .isCloseTo(stopped.predict(data).metric(Metric.MAE), within(1e-12));
    assertThat(stopped.summary().lowerBound().orElseThrow())
        .isLessThan(lasso.fit(data).summary().objective());
  }

  @Test
  void refusesBadOptionsByName() {
    assertRefused(() -> SQUARED.budget(Measure.l1(), -1), "the l1 budget", "at least 0", "-1");
    assertRefused(() -> SQUARED.penalty(Measure.ridge(), Double.NaN), "the ridge penalty", "NaN");
    assertRefused(() -> SQUARED.budget(Measure.l1(), 1).budget(Measure.l1(), 2), "given twice");
    assertRefused(() -> SQUARED.lower(2).upper(1).fit(BALL), "lower bound 2", "upper bound 1");
    assertRefused(() -> SQUARED.lower(0, Double.NaN, 0).fit(BALL), "NaN", "'x1'");
    assertRefused(() -> SQUARED.lower(0, 0).fit(BALL), "2 lower bounds for 3 features");
    assertRefused(() -> SQUARED.budget(Measure.l1().exempting("z"), 1).fit(BALL), "'z'");
    assertRefused(() -> Loss.parse("huber:wide"), "'huber:wide' needs a number");
    assertRefused(() -> Loss.parse("cubic"), "unknown loss 'cubic'", "squared");
  }

  @Test
  void refusesResponsesThatDoNotSuit() {
    Regression hinge = Regression.of(Loss.hinge());
    DataSet three = DataSet.of(column(1, 2, 3), new String[] {"a", "b", "c"});
    assertRefused(() -> hinge.fit(three), "3 classes", "name the positive one");
    assertRefused(() -> hinge.positive("d").fit(three), "no class 'd'", "'a', 'b', 'c'");
    assertRefused(() -> hinge.fit(three.selectRows(0, 0)), "two classes", "every row is 'a'");
    assertRefused(() -> hinge.fit(three.withWeights(0, 1, 0)), "of positive weight is 'b'");
    assertRefused(() -> SQUARED.fit(three), "must be numbers", "'a'");
    assertRefused(() -> SQUARED.fit(DataSet.of(three.features())), "no response");
  }
}
