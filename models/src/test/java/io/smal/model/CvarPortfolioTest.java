package io.smal.model;

import static io.smal.model.Samples.CLOSE;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CvarPortfolioTest {
  /** Losses of (-1, 3) and (3, -1). */
  private static final DataSet OPPOSITES = DataSet.of(Matrix.of(row(1, -3), row(-3, 1)));

  /** Cash, and an asset that gains 3 or loses 1. */
  private static final DataSet RISKY = DataSet.of(Matrix.of(row(0, 3), row(0, -1)));

  @ParameterizedTest
  @CsvSource({"0.9, 10", "0.75, 9.2", "0, 5.5"})
  void theBoundaryScenarioCountsFractionally(double level, double cvar) {
    DataSet returns = DataSet.of(Matrix.of(column(-1, -2, -3, -4, -5, -6, -7, -8, -9, -10)));
    CvarPortfolio.Result result = CvarPortfolio.of(level, 20).fit(returns);
    assertThat(result.cvar()).isCloseTo(cvar, within(1e-7));
    assertThat(result.meanReturn()).isCloseTo(-5.5, within(1e-7));
  }

  @Test
  void theLimitCapsTheRiskyHolding() {
    CvarPortfolio.Result result = CvarPortfolio.of(0.5, 0.25).fit(RISKY);
    assertCertified(result.model().summary());
    assertThat(result.model().coefficients()).containsExactly(row(0.75, 0.25), CLOSE);
    assertThat(result.model().summary().objective()).isCloseTo(-0.25, CLOSE);
    assertThat(result.model().summary().multiplier("limit")).isCloseTo(1, CLOSE);
    assertThat(result.leastCvar()).isEmpty();
  }

  @Test
  void aLowerBoundAllowsBorrowing() {
    assertThat(CvarPortfolio.of(0.5, 2).lower(-5).fit(RISKY).model().coefficients())
        .containsExactly(row(-1, 2), CLOSE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3, 0, 0.5, 0.9999})
  void anUnreachableLimitGivesTheLeastReachable(double limit) {
    CvarPortfolio.Result result = CvarPortfolio.of(0.5, limit).fit(OPPOSITES);
    assertThat(result.model().summary().status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.leastCvar().orElseThrow()).isCloseTo(1, within(1e-6));
  }

  @Test
  void theLeastReachableLimitCanBeMet() {
    CvarPortfolio.Result result = CvarPortfolio.of(0.5, 1).fit(OPPOSITES);
    assertCertified(result.model().summary());
    assertThat(result.model().coefficients()).containsExactly(row(0.5, 0.5), CLOSE);
  }

  @Test
  void theLeastRespectsTheOtherConstraints() {
    assertThat(CvarPortfolio.of(0.5, 1).upper(0.25, 1).fit(OPPOSITES).leastCvar().orElseThrow())
        .isCloseTo(2, within(1e-5));
    CvarPortfolio.Result hopeless = CvarPortfolio.of(0.5, 9).upper(0.25).fit(OPPOSITES);
    assertThat(hopeless.model().summary().status()).isEqualTo(Status.INFEASIBLE);
    assertThat(hopeless.leastCvar()).isEmpty();
  }

  @Test
  void aWeightIsARepetition() {
    DataSet returns = Samples.weighted(Samples.linear(1, 60, 5));
    CvarPortfolio portfolio =
        CvarPortfolio.of(0.8, 0.35).standardize().penalty(Measure.ridge(), 0.01);
    CvarPortfolio.Result result = portfolio.fit(returns);
    assertSameOptimum(result.model(), portfolio.fit(Samples.repeated(returns)).model());
    assertThat(result.cvar()).isLessThan(0.35 + 1e-8);
  }

  @Test
  void refusesALevelOfOne() {
    assertRefused(() -> CvarPortfolio.of(1, 1), "the level", "below 1");
  }
}
