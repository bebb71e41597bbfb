package io.smal.model;

import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofTest {
  private static final Summary PROVEN = summary(Status.OPTIMAL, OptionalDouble.of(1));
  private static final Summary ESTIMATED = summary(Status.OPTIMAL, OptionalDouble.empty());
  private static final Summary STALLED = summary(Status.STALLED, OptionalDouble.of(0));
  private static final Summary INFEASIBLE = summary(Status.INFEASIBLE, OptionalDouble.empty());

  private static Summary summary(Status status, OptionalDouble bound) {
    return new Summary(status, 1, bound, 0, 0, Map.of(), List.of(), Work.NONE);
  }

  private static Tally tally(Summary... fits) {
    Tally tally = new Tally(progress -> {});
    Stream.of(fits).forEach(tally::add);
    return tally;
  }

  private static RegularizationPath path(Summary... fits) {
    LinearModel model = LinearModel.of(List.of("a"), row(1), 0);
    List<RegularizationPath.Point> points =
        Stream.of(fits)
            .map(fit -> new RegularizationPath.Point(1, model.withSummary(fit)))
            .toList();
    return new RegularizationPath("l1", Role.BUDGET, points, tally(fits).status(), Work.NONE);
  }

  @Test
  void onlyAnOptimumHasAProof() {
    assertThat(PROVEN.proof()).contains(Proof.PROVEN);
    assertThat(ESTIMATED.proof()).contains(Proof.ESTIMATED);
    assertThat(STALLED.proof()).isEmpty();
  }

  @Test
  void theWeakestFitSpeaksForAll() {
    assertThat(tally(PROVEN, INFEASIBLE).proof()).contains(Proof.PROVEN);
    assertThat(path(PROVEN, INFEASIBLE).proof()).contains(Proof.PROVEN);
    assertThat(tally(ESTIMATED, PROVEN).proof()).contains(Proof.ESTIMATED);
    assertThat(path(ESTIMATED, PROVEN).proof()).contains(Proof.ESTIMATED);
    assertThat(tally(PROVEN, STALLED, PROVEN).proof()).isEmpty();
    assertThat(path(PROVEN, STALLED, PROVEN).proof()).isEmpty();
  }

  @Test
  void aStallInOneFoldReachesTheSearch() {
    // Only row 7 tells the first two columns well apart.
    DataSet clean = Samples.linear(1, 30, 3);
    double[][] x = Samples.cells(clean);
    for (int i = 0; i < x.length; i++) {
      x[i][1] = x[i][0] + (i == 7 ? 1 : 2e-14 * Math.sin(i));
    }
    Sweep sweep = Sweep.penalty(Measure.l1().exempting("x0", "x1")).values(0.1);
    Selection selection =
        CrossValidation.of(Regression.of(Loss.squared()), sweep)
            .folds(3)
            .fit(Samples.withFeatures(clean, Matrix.of(x)));
    assertThat(selection.best().model().summary().proof()).contains(Proof.PROVEN);
    assertThat(selection.status()).isEqualTo(Status.STALLED);
    assertThat(selection.proof()).isEmpty();
  }

  @Test
  void aPortfolioOwesABoundUnlessItsFreeHoldingsAreTooMany() {
    assertThat(Allocation.owingBound(ESTIMATED, 5000).status()).isEqualTo(Status.STALLED);
    assertThat(Allocation.owingBound(ESTIMATED, 5001)).isEqualTo(ESTIMATED);
    assertThat(Allocation.owingBound(PROVEN, 2)).isEqualTo(PROVEN);
  }

  @Test
  void shortSalesHaveABound() {
    // Holdings (h, 1 - h) return 3h and 1 - 2h. The worse loss is 2h - 1, so h = 2.
    DataSet returns = DataSet.of(Matrix.of(row(3, 0), row(-1, 1)));
    Summary summary =
        CvarPortfolio.of(0.5, 3).lower(Double.NEGATIVE_INFINITY).fit(returns).model().summary();
    assertThat(summary.proof()).contains(Proof.PROVEN);
    assertThat(summary.lowerBound().orElseThrow())
        .isLessThanOrEqualTo(-1.5)
        .isCloseTo(-1.5, within(1e-5));
  }

  private static double[][] returns(long seed, int scenarios, int assets) {
    Random random = new Random(seed);
    double[][] returns = new double[scenarios][assets];
    for (double[] scenario : returns) {
      double market = 0.01 * random.nextGaussian();
      Arrays.setAll(scenario, j -> market + 1e-4 * (j % 7) + 0.02 * random.nextGaussian());
    }
    return returns;
  }

  private static Summary withShortSales(CvarPortfolio portfolio, double[][] returns) {
    DataSet data = DataSet.of(Matrix.of(returns));
    return portfolio.lower(Double.NEGATIVE_INFINITY).fit(data).model().summary();
  }

  private static void assertProven(Summary summary, double optimum) {
    assertThat(summary.proof()).contains(Proof.PROVEN);
    assertThat(summary.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
    assertThat(summary.lowerBound().orElseThrow())
        .isLessThanOrEqualTo(optimum + 1e-10 * Math.abs(optimum));
  }

  /** The optimum is that of the linear programme, by HiGHS. */
  @Test
  void hundredsOfFreeHoldingsHaveABound() {
    assertProven(
        withShortSales(CvarPortfolio.of(0.9, 0.03), returns(2, 1000, 300)), -0.03201446550048);
  }

  /** The optimum is by HiGHS again. The huge gain is in no tail, so the limit holds as ever. */
  @Test
  void oneHugeReturnDoesNotMakeShortSalesUnbounded() {
    double[][] returns = returns(2, 200, 4);
    returns[5][1] = 999_999_999;
    assertProven(withShortSales(CvarPortfolio.of(0.9, 0.05), returns), -7079704.6277064);
  }

  /** Every position that costs nothing has some risk, so only the empty one is allowed. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aPortfolioThatCanOnlyBeEmptyIsProven(int seed) {
    Summary summary = withShortSales(CvarPortfolio.of(0.9, 0).sum(0), returns(seed, 200, 4));
    assertThat(summary.proof()).contains(Proof.PROVEN);
    assertThat(summary.objective()).isCloseTo(0, within(1e-15));
  }

  /** Long runs rest at zero, and most of their bounds have no multiplier. By Clarabel. */
  @Test
  void aWideNonnegativeFusedFitHasABound() {
    Random random = new Random(2);
    double[][] x = new double[20][1500];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      Arrays.setAll(x[i], j -> random.nextGaussian());
      y[i] = Arrays.stream(x[i], 0, 300).sum() / 10 + random.nextGaussian();
    }
    Regression fused = Regression.of(Loss.squared()).penalty(Measure.totalVariation(), 1).lower(0);
    assertProven(fused.fit(DataSet.of(x, y)).summary(), 0.3512431195342);
  }

  @Test
  void aSumOfCoefficientsLeavesTheBoundOwed() {
    Summary summary = Regression.of(Loss.absolute()).sum(1).fit(Samples.linear(2, 40, 4)).summary();
    assertThat(summary.proof()).contains(Proof.PROVEN);
  }
}
