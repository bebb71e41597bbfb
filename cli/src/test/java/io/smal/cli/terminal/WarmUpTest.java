package io.smal.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WarmUpTest {
  /** Its thread swallows failures, so only this test would show a toy that the models refuse. */
  @Test
  void solvesItsToysUntilItIsClosed() {
    WarmUp warmUp = new WarmUp();
    assertThat(warmUp.run(2)).isEqualTo(2);
    warmUp.close();
    assertThat(warmUp.run(2)).isZero();
  }
}
