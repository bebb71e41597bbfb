package io.smal.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.cli.text.Words;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisplayTest {
  private final StringWriter error = new StringWriter();

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "-0.0, 0",
    "800, 800",
    "799.9999999, 800",
    "0.000123456789, 0.000123457",
    "0.00001, 1e-5",
    "999999.5, 1e6",
    "-1234567, -1.23457e6",
    "1e300, 1e300",
    "NaN, -",
    "-Infinity, -inf"
  })
  void numbersHaveSixDigits(double value, String text) {
    assertThat(Words.number(value)).isEqualTo(text);
  }

  @Test
  void aLowerBoundIsRoundedDown() {
    assertThat(Words.atLeast(1.2399, 3)).isEqualTo("1.23");
    assertThat(Words.atLeast(-1.2301, 3)).isEqualTo("-1.24");
    assertThat(Words.atLeast(0.3, 3)).isEqualTo("0.299");
  }

  @Test
  void countsGroupTheirDigits() {
    assertThat(Stream.of(1, 999, 1000, 20_000_000).map(count -> Words.count(count, "row")))
        .containsExactly("1 row", "999 rows", "1,000 rows", "20,000,000 rows");
  }

  @Test
  void aTerminalsBarGivesWayToMessagesAndLeavesNothing() {
    Console console = new Console(new StringWriter(), error, true);
    ProgressBar bar = new ProgressBar(console);
    bar.update(0.5, () -> "a long caption");
    bar.draw();
    assertThat(screen()).matches("\\[#{10}-{10}] \\d+:\\d\\d  a long caption");
    console.log("note");
    bar.draw();
    bar.update(Double.NaN, () -> "short");
    bar.draw();
    assertThat(screen()).matches("note\n\\[-{20}] \\d+:\\d\\d  short");
    bar.close();
    bar.draw();
    assertThat(screen()).isEqualTo("note");
  }

  @Test
  void aTerminalsBarCutsNoNumber() {
    try (ProgressBar bar = new ProgressBar(new Console(new StringWriter(), error, true))) {
      bar.update(0, () -> "epoch 120, gap 0.00012 (estimated), violation 1.2e-10");
      bar.draw();
      assertThat(screen()).endsWith("gap 0.00012 (estimated)");
    }
  }

  @Test
  void aLogGetsWholeLines() {
    try (ProgressBar bar = new ProgressBar(new Console(new StringWriter(), error, false))) {
      bar.update(7, () -> "done");
      bar.draw();
    }
    assertThat(error.toString()).matches("\\[#{20}] \\d+:\\d\\d  done\n");
  }

  /** Returns what a terminal shows, where a carriage return writes over the line. */
  private String screen() {
    List<String> lines = new ArrayList<>();
    for (String line : error.toString().split("\n", -1)) {
      StringBuilder shown = new StringBuilder();
      Arrays.stream(line.split("\r", -1)).forEach(part -> shown.replace(0, part.length(), part));
      lines.add(shown.toString().stripTrailing());
    }
    return String.join("\n", lines).stripTrailing();
  }
}
