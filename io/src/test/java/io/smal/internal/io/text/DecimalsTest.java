package io.smal.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  private static final BigDecimal TWO = BigDecimal.valueOf(2);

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

  /** Rounding is hardest halfway between two doubles, and at the ends of a 64-bit significand. */
  @Test
  void roundsCorrectlyBesideEveryBoundary() {
    SplittableRandom random = new SplittableRandom(8);
    for (int trial = 0; trial < 20_000; trial++) {
      double value =
          Math.scalb(trial % 9 == 0 ? 1 : random.nextDouble(), random.nextInt(-400, 400));
      BigDecimal exact = new BigDecimal(value);
      BigDecimal halfway = exact.add(new BigDecimal(Math.nextDown(value))).divide(TWO);
      for (BigDecimal near : List.of(exact, halfway)) {
        for (RoundingMode side : List.of(RoundingMode.UP, RoundingMode.DOWN)) {
          BigDecimal cut = near.round(new MathContext(random.nextInt(16, 22), side));
          String text = trial % 2 == 0 ? cut.toString() : cut.toPlainString();
          assertThat(parse(text, '.')).as(text).isEqualTo(Double.parseDouble(text));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9007199254740993",
        "9999999999999999999",
        "18446744073709551616",
        "0.000000000000000000000000",
        "0e999",
        "4.9e-324",
        "1.7976931348623157e308"
      })
  void readsTheExtremes(String text) {
    assertThat(parse(text, '.')).isEqualTo(Double.parseDouble(text));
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
