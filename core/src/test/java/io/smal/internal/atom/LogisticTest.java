package io.smal.internal.atom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class LogisticTest {
  @Test
  void softplusKeepsItsDigitsFarIntoTheTail() {
    for (double z = -700; z < 40; z += 0.0137) {
      double exact = Math.max(z, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(z)));
      assertThat(Logistic.softplus(z)).isCloseTo(exact, within(4 * Math.ulp(exact)));
    }
    assertThat(Logistic.softplus(-1e3)).isZero();
    assertThat(Logistic.softplus(1e300)).isEqualTo(1e300);
  }
}
