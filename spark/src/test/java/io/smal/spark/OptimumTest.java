package io.smal.spark;

import static io.smal.spark.Sample.EXACT;
import static io.smal.spark.Sample.assertSameOptimum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Status;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.NeymanPearson;
import io.smal.model.Regression;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits on uneven and empty partitions reach the optimum that one machine finds. */
class OptimumTest {
  private static final Sample NUMBERS = Sample.numbers(600, 9, 1);
  private static final Sample CLASSES = NUMBERS.classes();

  private static SmalRegressor regressor() {
    return new SmalRegressor().setWeightCol("w");
  }

  private static Regression reference(String loss) {
    return Regression.of(Loss.parse(loss)).solver(EXACT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "quantile:0.8", "huber:1"})
  void regressionWithinBudgets(String loss) {
    assertSameOptimum(
        regressor().setLoss(loss).setBudget("l1", 1.2).setBudget("tv", 1).fit(NUMBERS.frame()),
        reference(loss)
            .budget(Measure.l1(), 1.2)
            .budget(Measure.totalVariation(), 1)
            .fit(NUMBERS.local()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "hinge"})
  void penalisedClassification(String loss) {
    assertSameOptimum(
        new SmalClassifier()
            .setWeightCol("w")
            .setLoss(loss)
            .setPenalty("l1", 0.02)
            .fit(CLASSES.frame()),
        reference(loss).penalty(Measure.l1(), 0.02).fit(CLASSES.local()));
  }

  @Test
  void neymanPearson() {
    SmalClassificationModel model =
        new SmalNeymanPearson()
            .setWeightCol("w")
            .setAlpha(0.2)
            .setBudget("l1", 2)
            .fit(CLASSES.frame());
    LinearModel reference =
        NeymanPearson.protecting("0", 0.2)
            .budget(Measure.l1(), 2)
            .solver(EXACT)
            .fit(CLASSES.local())
            .model();
    assertSameOptimum(model, reference);
    assertThat(model.summary().multiplier("alpha"))
        .isCloseTo(reference.summary().multiplier("alpha"), within(0.01));
  }

  @Test
  void protectingTheLabelOneHoldsItsLossAtAlpha() {
    SmalClassificationModel model =
        new SmalNeymanPearson()
            .setLoss("logistic")
            .setProtectedLabel(1)
            .setAlpha(0.15)
            .setPenalty("ridge", 0.1)
            .fit(CLASSES.frame());
    double[] scores = model.toLinearModel().predict(CLASSES.local()).scores();
    double loss = 0;
    for (int i = 0; i < scores.length; i++) {
      loss += CLASSES.labels()[i] * Math.log1p(Math.exp(-scores[i]));
    }
    assertThat(model.summary().status()).isEqualTo(Status.OPTIMAL);
    assertThat(loss / Arrays.stream(CLASSES.labels()).sum()).isBetween(0.1499, 0.15 * (1 + 1e-8));
  }

  @Test
  void workingSetsOnSparseRows() {
    Sample wide = Sample.numbers(500, 200, 0.05);
    assertSameOptimum(
        regressor().setLoss("huber:2").setPenalty("l1", 0.1).fit(wide.frame()),
        reference("huber:2").penalty(Measure.l1(), 0.1).fit(wide.local()));
  }

  @Test
  void gradientStepsWhereNewtonsMatrixWouldBeTooLarge() {
    Sample wide = Sample.numbers(200, 7000, 0.002).classes();
    assertSameOptimum(
        new SmalClassifier().setWeightCol("w").setPenalty("ridge", 1).fit(wide.frame()),
        reference("logistic").penalty(Measure.ridge(), 1).fit(wide.local()));
  }

  @Test
  void groupsGraphsWeightsBoundsAndSum() {
    double[] weights = {1, 0, 2, 1, 1, 1, 1, 1, 1};
    assertSameOptimum(
        regressor()
            .setGroups(7, 7, 7, 0, 0, -1, 3, 3, 3)
            .setPenalty("group", 0.2)
            .setEdges(0, 8, 2, 3)
            .setBudget("graph-tv", 0.3)
            .setMix(0.3)
            .setPenalty("elastic-net", 0.05)
            .setMeasureWeights(weights)
            .setLowerBounds(-0.5)
            .setUpperBounds(1, 1, 0.2, 1, 1, 1, 1, 1, 1)
            .setCoefficientSum(0)
            .setFitIntercept(false)
            .fit(NUMBERS.frame()),
        reference("squared")
            .penalty(
                Measure.group(List.of(new int[] {0, 1, 2}, new int[] {3, 4}, new int[] {6, 7, 8}))
                    .weighted(weights),
                0.2)
            .budget(
                Measure.graphTotalVariation(List.of(new int[] {0, 8}, new int[] {2, 3}))
                    .weighted(weights),
                0.3)
            .penalty(Measure.elasticNet(0.3).weighted(weights), 0.05)
            .lower(-0.5)
            .upper(1, 1, 0.2, 1, 1, 1, 1, 1, 1)
            .sum(0)
            .withoutIntercept()
            .fit(NUMBERS.local()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.05})
  void standardisingCopesWithConstantColumns(double density) {
    Sample sample = Sample.numbers(600, 12, density);
    for (double[] row : sample.features()) {
      row[4] = 1e6 / 3;
      row[5] = 0;
    }
    SmalRegressionModel model =
        regressor().setStandardization(true).setPenalty("l1", 0.05).fit(sample.frame());
    assertSameOptimum(
        model, reference("squared").standardize().penalty(Measure.l1(), 0.05).fit(sample.local()));
    assertThat(model.coefficients().apply(4)).isZero();
  }

  @Test
  void theLassoIsMllibs() {
    LinearRegressionModel theirs =
        new LinearRegression()
            .setWeightCol("w")
            .setStandardization(false)
            .setElasticNetParam(1)
            .setRegParam(0.1)
            .setTol(1e-14)
            .setMaxIter(1000)
            .fit(NUMBERS.frame());
    SmalRegressionModel ours = regressor().setPenalty("l1", 0.1).setTol(1e-10).fit(NUMBERS.frame());
    assertThat(ours.coefficients().toArray())
        .containsExactly(theirs.coefficients().toArray(), within(1e-5));
    assertThat(ours.intercept()).isCloseTo(theirs.intercept(), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"20, 1, 0", "600, 2, 0", "600, 95, 0", "600, 60, 30"})
  void tallLeastSquaresTakesAtMostFifteenJobs(int columns, double l1, double tv) {
    Sample tall = Sample.numbers(3000, columns, 1);
    SmalRegressor ours = regressor().setBudget("l1", l1);
    Regression theirs = reference("squared").budget(Measure.l1(), l1);
    if (tv > 0) {
      ours.setBudget("tv", tv);
      theirs = theirs.budget(Measure.totalVariation(), tv);
    }
    int before = jobsSoFar();
    SmalRegressionModel model = ours.fit(tall.frame());
    assertThat(jobsSoFar() - before).isEqualTo(model.jobs()).isLessThanOrEqualTo(15);
    assertSameOptimum(model, theirs.fit(tall.local()));
  }

  /** The rows are many enough that most of them rest, and stay on the executors. */
  @ParameterizedTest
  @CsvSource({"logistic, 36", "hinge, 60", "quantile:0.9, 60"})
  void otherLossesTakeFewJobs(String loss, int most) {
    boolean classifies = Loss.parse(loss).needsClasses();
    Sample tall = classifies ? Sample.numbers(4000, 20, 1).classes() : Sample.numbers(4000, 20, 1);
    SmalModel<?> model =
        classifies
            ? new SmalClassifier()
                .setWeightCol("w")
                .setLoss(loss)
                .setPenalty("l1", 0.01)
                .fit(tall.frame())
            : regressor().setLoss(loss).setPenalty("l1", 0.01).fit(tall.frame());
    assertThat(model.jobs()).isLessThanOrEqualTo(most);
    assertSameOptimum(model, reference(loss).penalty(Measure.l1(), 0.01).fit(tall.local()));
  }

  private static int jobsSoFar() {
    return Sessions.local().sparkContext().dagScheduler().numTotalJobs();
  }

  @Test
  void aStepLimitReturnsTheBestPointSoFar() {
    SmalRegressionModel model =
        regressor().setLoss("absolute").setBudget("l1", 1).setMaxIter(2).fit(NUMBERS.frame());
    assertThat(model.summary().status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(model.summary().measure("l1").value()).isLessThanOrEqualTo(1);
  }
}
