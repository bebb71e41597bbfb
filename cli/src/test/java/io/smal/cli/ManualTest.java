package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the {@code ./smal} commands of the first pages that a user reads. Each line shown below one
 * must be among those that it prints, in order, but for {@code ...}, which marks an omission.
 */
class ManualTest extends CommandTest {
  private static final Pattern EXAMPLE =
      Pattern.compile("(?ms)^(?:\\$ )?\\./smal ([^\n]*)\n(.*?)(?=^(?:\\$ |\\./smal |# |```))");
  private static final Pattern DECIMAL = Pattern.compile("\\d+\\.\\d+(e-\\d+)?");

  /** A point can be off by about the square root of the default tolerance. */
  private static final double POINT_TOLERANCE = 1e-3;

  private record Example(String command, List<String> shown) {}

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorial.md", "docs/examples.md"})
  void commandsPrintWhatThePageShows(String page) throws IOException {
    assertThat(examples(page)).isNotEmpty();
    for (Example example : examples(page)) {
      Outcome outcome =
          run(
              example
                  .command()
                  .replace(" examples/", " ../examples/")
                  .replaceAll(" (\\w+\\.(json|html|csv))", " ~/$1"));
      outcome.exits(example.shown().stream().anyMatch(line -> line.startsWith("smal: ")) ? 2 : 0);
      String printed = (outcome.out() + outcome.error()).replace('\\', '/').replace("../", "");
      Iterator<String> lines = printed.lines().iterator();
      for (String shown : example.shown()) {
        assertThat(skipsPast(shown, lines))
            .as("smal %s%nshould print%n%s%nbut printed%n%s", example.command(), shown, printed)
            .isTrue();
      }
    }
  }

  @Test
  void everyCommandHasAWorkedExample() throws IOException {
    assertThat(examples("docs/examples.md"))
        .extracting(example -> example.command().split(" ", 2)[0])
        .containsAll(HelpTest.commands());
  }

  private static List<Example> examples(String page) throws IOException {
    String text = Files.readString(Path.of("..", page)).replace("\r", "").replace("\\\n", "");
    List<Example> examples = new ArrayList<>();
    for (MatchResult match : EXAMPLE.matcher(text).results().toList()) {
      List<String> shown =
          match.group(2).lines().filter(line -> !line.matches(" *(\\.\\.\\.)?")).toList();
      examples.add(new Example(match.group(1).replaceAll(" >.*", ""), shown));
    }
    return examples;
  }

  private static boolean skipsPast(String shown, Iterator<String> lines) {
    while (lines.hasNext()) {
      if (agree(shown, lines.next())) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether two lines have the same words, and nearly the same decimals. */
  private static boolean agree(String shown, String printed) {
    if (!wording(shown).equals(wording(printed))) {
      return false;
    }
    Iterator<BigDecimal> actual = decimals(printed).iterator();
    return decimals(shown).stream()
        .allMatch(
            expected ->
                expected.subtract(actual.next()).abs().doubleValue()
                    <= POINT_TOLERANCE * expected.doubleValue() + expected.ulp().doubleValue());
  }

  /** Leaves out the decimals, and the gaps, which vary with the backend's rounding. */
  private static String wording(String line) {
    return DECIMAL.matcher(withoutGap(line)).replaceAll("#").strip().replaceAll(" +", " ");
  }

  private static List<BigDecimal> decimals(String line) {
    return DECIMAL.matcher(withoutGap(line)).results().map(m -> new BigDecimal(m.group())).toList();
  }

  private static String withoutGap(String line) {
    return line.replaceFirst("^ *gap +\\S+, ", "gap ");
  }
}
