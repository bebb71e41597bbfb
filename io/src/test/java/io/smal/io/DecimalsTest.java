package io.smal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  private static double parse(String text, char mark) {
    return Decimals.parse(text.getBytes(UTF_8), 0, text.length(), mark);
  }

  @Test
  void roundsAsTheJdkDoes() {
    SplittableRandom random = new SplittableRandom(7);
    for (int trial = 0; trial < 100_000; trial++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(2, 25), 0, 10).forEach(text::append);
      text.insert(random.nextInt(text.length()), '.').insert(0, trial % 2 == 0 ? "-" : "");
      text.append(trial % 3 == 0 ? "" : "e" + random.nextInt(-30, 30) * (trial % 7 == 0 ? 12 : 1));
      double expected = Double.parseDouble(text.toString());
      assertThat(
              new double[] {
                parse(text.toString(), '.'), parse(text.toString().replace('.', ','), ',')
              })
          .containsExactly(expected, expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "-", ".", "e5", "1e", "1e+", "1f", "1D", "0x10", "1.2.3", "1 2", "--1", "1e5.0", "NaN"
      })
  void takesNothingElseForANumber(String text) {
    assertThat(parse(text, '.')).isNaN();
  }
}
