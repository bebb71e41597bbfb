package io.smal.internal.strategy.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.OptionalDouble;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;

/** The sequences at epoch 4 with delta = 1/2, where {@code k^(2 + delta)} is 32. */
class PaperRulesTest {
  private static final Percentage ROUNDING = withinPercentage(1e-10);

  private static PaperRules rules(double zeta) {
    PaperRules rules = new PaperRules();
    rules.rho = 3;
    rules.zeta = zeta;
    rules.delta = 0.5;
    return rules;
  }

  @Test
  void theConstantScheduleIsTheoremFiveA() {
    PaperRules rules = rules(1);
    assertThat(rules.rho(4)).isEqualTo(3);
    assertThat(rules.eta(4)).isEqualTo(1.0 / 32);
    assertThat(rules.accuracy(4)).isEqualTo(1.0 / 32);
    assertThat(rules.rate(4)).isEqualTo(0.5);
  }

  @Test
  void theGeometricScheduleIsTheoremFiveB() {
    PaperRules rules = rules(2);
    assertThat(rules.rho(4)).isEqualTo(48);
    assertThat(rules.eta(4)).isCloseTo(1.0 / 32 / 48, ROUNDING);
    assertThat(rules.accuracy(4)).isCloseTo(1.0 / 32 / 48, ROUNDING);
    assertThat(rules.rate(4)).isCloseTo(1.0 / 48, ROUNDING);
  }

  @Test
  void aFixedEtaLeavesTheAccuracyFalling() {
    PaperRules rules = rules(1);
    rules.fixedEta = OptionalDouble.of(0.2);
    assertThat(rules.eta(4)).isEqualTo(0.2);
    assertThat(rules.accuracy(4)).isEqualTo(1.0 / 32);
  }

  @Test
  void theStepsBringTheBoundsOfTheoremFourToTheAccuracy() {
    double convex = rules(1).steps(4, 7, 100, 0);
    assertThat(2 * 100 * 7 / (convex * convex)).isCloseTo(1.0 / 32, ROUNDING);
    double strong = rules(1).steps(4, 7, 100, 4);
    assertThat(100 * 7 * Math.pow(1 - 0.2, strong)).isCloseTo(1.0 / 32, ROUNDING);
  }

  @Test
  void gammaFollowsEtaAndRhoAsAsked() {
    PaperRules rules = rules(1);
    rules.gamma = OptionalDouble.of(6);
    assertThat(rules.gamma(4)).isEqualTo(6);
    rules.gammaTimesEta = true;
    assertThat(rules.gamma(4)).isEqualTo(6.0 / 32);
    rules.gammaOverRho = true;
    assertThat(rules.gamma(4)).isEqualTo(2.0 / 32);
  }
}
