package io.smal.model;

import static io.smal.model.Samples.CLOSE;
import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.validation.OrderStatistic;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NeymanPearsonTest {
  private static final NeymanPearson GUARDED =
      NeymanPearson.protecting("no", 0.05).budget(Measure.l1(), 3).delta(0.05);

  @ParameterizedTest
  @ValueSource(strings = {"hinge", "absolute", "logistic"})
  void twoPointsHaveAClosedForm(String name) {
    // The coefficient takes its whole budget, and the intercept rises until the protected loss is
    // 0.2.
    double protectedScore = name.equals("logistic") ? Math.log(Math.expm1(0.2)) : -0.8;
    double otherScore = protectedScore + 1;
    DataSet data = DataSet.of(column(0, 1), row(0, 1));
    NeymanPearson.Result result =
        NeymanPearson.protecting("0.0", 0.2)
            .loss(Loss.parse(name))
            .budget(Measure.l1(), 1)
            .solver(EXACT)
            .fit(data);
    Summary summary = result.model().summary();
    assertCertified(summary);
    assertThat(result.model().predict(data).scores())
        .containsExactly(row(protectedScore, otherScore), CLOSE);
    assertThat(result.protectedLoss()).isCloseTo(0.2, CLOSE);
    assertThat(summary.objective())
        .isCloseTo(name.equals("logistic") ? Math.log1p(Math.exp(-otherScore)) : 0.8, CLOSE);
    assertThat(summary.multiplier("alpha")).isPositive();
    assertThat(result.heldOut()).isEmpty();
  }

  @Test
  void reportsBothErrorRates() {
    DataSet data = Samples.twoClasses(1, 200, 3);
    NeymanPearson.Result result =
        NeymanPearson.protecting("yes", 0.3).budget(Measure.l2(), 2).fit(data);
    List<String> labels = result.model().predict(data).labels();
    int[] wrong = new int[2];
    IntStream.range(0, 200)
        .filter(i -> !labels.get(i).equals(data.response().label(i)))
        .forEach(i -> wrong[i % 2]++);
    assertThat(result.protectedError()).isEqualTo(wrong[1] / 100.0).isPositive().isLessThan(0.3);
    assertThat(result.otherError())
        .isEqualTo(wrong[0] / 100.0)
        .isGreaterThan(result.protectedError());
  }

  @Test
  void aWeightIsARepetition() {
    DataSet data = Samples.weighted(Samples.twoClasses(2, 60, 4));
    NeymanPearson estimator =
        NeymanPearson.protecting("no", 0.3).standardize().penalty(Measure.l1(), 0.05);
    assertSameOptimum(estimator.fit(data).model(), estimator.fit(Samples.repeated(data)).model());
  }

  @Test
  void allOtherLabelsFormTheOtherClass() {
    DataSet data = DataSet.of(column(0, 5, 6), new String[] {"a", "b", "c"});
    NeymanPearson.Result result =
        NeymanPearson.protecting("a", 0.1).budget(Measure.l1(), 1).fit(data);
    assertThat(result.model().predict(data).labels()).containsExactly("a", "not a", "not a");
    assertThat(result.otherError()).isZero();
  }

  @Test
  void anAlphaBeyondTheBudgetIsInfeasible() {
    NeymanPearson estimator =
        NeymanPearson.protecting("no", 0.1).withoutIntercept().budget(Measure.l1(), 0.1);
    assertThat(estimator.fit(Samples.twoClasses(3, 40, 2)).model().summary().status())
        .isEqualTo(Status.INFEASIBLE);
  }

  @ParameterizedTest
  @CsvSource({"59, 59", "100, 99", "1000, 962"})
  void theThresholdIsAnOrderStatistic(int held, int rank) {
    DataSet data = Samples.twoClasses(4, 4 * held, 2);
    NeymanPearson.Result result = GUARDED.fit(data);
    NeymanPearson.HeldOut heldOut = result.heldOut().orElseThrow();
    assertThat(heldOut.rows()).isEqualTo(held);
    assertThat(heldOut.rank()).isEqualTo(rank);
    assertThat(heldOut.error()).isEqualTo((double) (held - rank) / held);
    // The row that sets the threshold is not strictly above it.
    Predictions predictions = result.model().predict(data);
    double[] scores = predictions.scores();
    int[] onThreshold =
        IntStream.range(0, scores.length).filter(i -> scores[i] == heldOut.threshold()).toArray();
    assertThat(onThreshold).hasSize(1);
    assertThat(data.response().label(onThreshold[0])).isEqualTo("no");
    assertThat(predictions.labels().get(onThreshold[0])).isEqualTo("no");
  }

  @Test
  void tooFewHeldOutRowsAreRefused() {
    DataSet data = Samples.twoClasses(5, 4 * 58, 2);
    assertRefused(() -> GUARDED.fit(data), "at least 59 held-out rows of 'no'", "is 58");
    assertThat(GUARDED.holdOut(0.75).fit(data).heldOut().orElseThrow().rows()).isEqualTo(87);
  }

  @Test
  void theSeedChoosesTheHeldOutRows() {
    DataSet data = Samples.twoClasses(6, 400, 2);
    assertThat(GUARDED.seed(1).fit(data).heldOut())
        .isEqualTo(GUARDED.seed(1).fit(data).heldOut())
        .isNotEqualTo(GUARDED.seed(2).fit(data).heldOut());
  }

  @Property(tries = 100, seed = "1")
  void theRankAgreesWithExactArithmetic(
      @ForAll @IntRange(min = 1, max = 200) int n,
      @ForAll @IntRange(min = 1, max = 99) int alphaPercent,
      @ForAll @IntRange(min = 1, max = 99) int deltaPercent) {
    BigDecimal alpha = BigDecimal.valueOf(alphaPercent, 2);
    BigDecimal delta = BigDecimal.valueOf(deltaPercent, 2);
    BigDecimal ways = BigDecimal.ONE;
    BigDecimal tail = BigDecimal.ZERO;
    int least = n + 1;
    for (int k = n; k > 0; k--) {
      tail =
          tail.add(ways.multiply(BigDecimal.ONE.subtract(alpha).pow(k)).multiply(alpha.pow(n - k)));
      least = tail.compareTo(delta) <= 0 ? k : least;
      ways =
          ways.multiply(BigDecimal.valueOf(k))
              .divide(BigDecimal.valueOf(n - k + 1), MathContext.UNLIMITED);
    }
    boolean enough = n >= OrderStatistic.fewestRows(alpha.doubleValue(), delta.doubleValue());
    assertThat(enough ? OrderStatistic.rank(n, alpha.doubleValue(), delta.doubleValue()) : n + 1)
        .isEqualTo(least);
  }

  @Test
  void theRankSurvivesAnUnderflowingTail() {
    // The normal approximation gives 950,000 + 1.645 * 217.9 + 0.5.
    assertThat(OrderStatistic.rank(1_000_000, 0.05, 0.05)).isBetween(950_358, 950_360);
  }

  /**
   * Protected scores are normal, so a model's true error exceeds 0.1 just if its threshold is under
   * 1.2816 deviations above their mean. With 30 held-out rows k is 29, which fails with probability
   * 0.184: 74 of 400 trials, give or take 8. The next rank down would fail 165 times and the next
   * up 17.
   */
  @Test
  void theGuaranteeHoldsInSimulation() {
    NeymanPearson estimator =
        NeymanPearson.protecting("no", 0.1).budget(Measure.l2(), 3).delta(0.2);
    int failures = 0;
    Random seeds = new Random(7);
    for (int trial = 0; trial < 400; trial++) {
      LinearModel model = estimator.fit(Samples.twoClasses(seeds.nextLong(), 120, 8)).model();
      double[] beta = model.coefficients();
      double mean = model.intercept() - Arrays.stream(beta).sum() / 2;
      double deviation = Math.sqrt(Arrays.stream(beta).map(b -> b * b).sum());
      failures += model.classes().orElseThrow().threshold() < mean + 1.2815516 * deviation ? 1 : 0;
    }
    assertThat(failures).isBetween(74 - 3 * 8, 74 + 3 * 8);
  }

  @Test
  void refusesWhatWouldVoidTheGuarantee() {
    assertRefused(
        () -> GUARDED.fit(Samples.weighted(Samples.twoClasses(8, 600, 2))), "equal weights");
    assertRefused(() -> GUARDED.delta(1), "delta", "between 0 and 1");
    assertRefused(() -> NeymanPearson.protecting("no", 1.5).delta(0.1), "alpha", "1.5");
    assertRefused(() -> NeymanPearson.protecting("no", 0), "alpha", "positive");
    assertRefused(() -> GUARDED.loss(Loss.squared()), "hinge, logistic or absolute");
  }
}
