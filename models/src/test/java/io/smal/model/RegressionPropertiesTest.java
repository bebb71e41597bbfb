package io.smal.model;

import static io.smal.model.Samples.assertSameOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** What must hold for every loss, measure and role. */
class RegressionPropertiesTest {
  private record Case(Regression regression, Measure measure, DataSet data) {
    static Case of(long seed) {
      Random random = new Random(seed);
      List<String> losses =
          List.of("squared", "absolute", "quantile:0.3", "huber:1", "hinge", "logistic");
      Loss loss = Loss.parse(losses.get(random.nextInt(losses.size())));
      Regression regression = Regression.of(loss).budget(Measure.l2().named("ball"), 2);
      regression = random.nextBoolean() ? regression : regression.standardize();
      regression = random.nextInt(4) > 0 ? regression : regression.withoutIntercept();
      int rows = 12 + random.nextInt(30);
      int columns = 4 + random.nextInt(6);
      return new Case(
          regression,
          MeasureTest.ALL.get(random.nextInt(MeasureTest.ALL.size())),
          Samples.weighted(
              loss.needsClasses()
                  ? Samples.twoClasses(seed, rows, columns)
                  : Samples.linear(seed, rows, columns)));
    }

    LinearModel budgeted(DataSet rows) {
      return regression.budget(measure, 0.3).fit(rows);
    }
  }

  @Property(tries = 40, seed = "1")
  void aWeightIsARepetition(@ForAll long seed) {
    Case drawn = Case.of(seed);
    assertSameOptimum(drawn.budgeted(drawn.data), drawn.budgeted(Samples.repeated(drawn.data)));
  }

  @Property(tries = 40, seed = "2")
  void sparseStorageChangesNothing(@ForAll long seed) {
    Case drawn = Case.of(seed);
    assertSameOptimum(drawn.budgeted(drawn.data), drawn.budgeted(Samples.sparse(drawn.data)));
  }

  @Property(tries = 40, seed = "3")
  void standardisedFitsIgnoreEachColumnsUnits(@ForAll long seed) {
    Case drawn = Case.of(seed);
    double[][] cells = Samples.cells(drawn.data);
    for (double[] cell : cells) {
      Arrays.setAll(cell, j -> cell[j] * Math.pow(100, j - 3));
    }
    Regression regression = drawn.regression.standardize().budget(drawn.measure, 0.3);
    assertSameOptimum(
        regression.fit(drawn.data),
        regression.fit(Samples.withFeatures(drawn.data, Matrix.of(cells))));
  }

  @Property(tries = 40, seed = "4")
  void theObjectiveIsThatOfTheReturnedModel(@ForAll long seed) {
    Case drawn = Case.of(seed);
    LinearModel model = drawn.regression.penalty(drawn.measure, 0.05).fit(drawn.data);
    double penalty = 0.05 * model.summary().measure(drawn.measure.name()).value();
    assertThat(model.predict(drawn.data).metric(Metric.LOSS) + penalty)
        .isCloseTo(model.summary().objective(), withinPercentage(1e-8));
  }

  @Property(tries = 40, seed = "5")
  void aMultiplierAsAPenaltyGivesTheSameOptimum(@ForAll long seed) {
    Case drawn = Case.of(seed);
    Summary budgeted = drawn.budgeted(drawn.data).summary();
    double multiplier = budgeted.multiplier(drawn.measure.name());
    Summary penalised =
        drawn.regression.penalty(drawn.measure, multiplier).fit(drawn.data).summary();
    assertThat(penalised.objective() - 0.3 * multiplier)
        .isCloseTo(budgeted.objective(), withinPercentage(1e-3));
  }
}
