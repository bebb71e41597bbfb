package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Status;
import io.smal.cli.command.Smal;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.text.Words;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What worked in a release still works. The files of a release among the resources record its real
 * build: never edit them. Anything may be added to what they list.
 */
class ReleaseTest extends CommandTest {
  private static final Path RELEASE = Path.of("src/test/resources/release-0.1.0");

  @BeforeEach
  void copyInputs() throws IOException {
    try (Stream<Path> inputs = Files.list(RELEASE.resolve("inputs"))) {
      for (Path input : inputs.toList()) {
        Files.copy(input, folder.resolve(input.getFileName()));
      }
    }
  }

  /** Each entry is a subject, a bar and what holds of it, and goes on over indented lines. */
  private static Stream<String[]> entries(String file) throws IOException {
    return Files.readString(RELEASE.resolve(file))
        .replaceAll("\\R +", " ")
        .lines()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .map(line -> line.split(" \\| ", -1));
  }

  static Stream<String[]> runs() throws IOException {
    return entries("runs.txt");
  }

  static Stream<String[]> defaults() throws IOException {
    return entries("defaults.txt");
  }

  @Test
  void everyFlagKeepsItsNameArityAndDeclaredDefault() throws IOException {
    Map<String, List<String>> arguments = Surface.arguments(Smal.parser(""));
    assertThat(entries("flags.txt"))
        .isNotEmpty()
        .allSatisfy(
            entry ->
                assertThat(arguments.get(entry[0])).as(entry[0]).contains(entry[1].split(" ", -1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("runs")
  void aRunKeepsItsExitCodeAndKeys(String line, String facts) {
    Outcome outcome = run(line);
    assertThat(Surface.facts(outcome))
        .as("%s%n%s", line, outcome.error())
        .containsAll(Arrays.asList(facts.split(" ", -1)));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("defaults")
  void anOmittedFlagKeepsItsMeaning(String line, String same, String different) {
    assertThat(result(line)).isEqualTo(result(line + " " + same));
    assertThat(result(line)).isNotEqualTo(result(line + " " + different));
  }

  private Object result(String line) {
    Map<?, ?> json = (Map<?, ?>) run(line + " --json").at();
    json.remove("solve_seconds");
    return json;
  }

  @ParameterizedTest
  @CsvSource({
    "optimal, 0",
    "infeasible, 3",
    "unbounded, 3",
    "limit_reached, 4",
    "stalled, 4",
    "interrupted, 4"
  })
  void everyStatusKeepsItsWordAndExitCode(String word, int code) {
    assertThat(List.of(Status.values()))
        .filteredOn(status -> Words.of(status).equals(word))
        .map(ExitCode::of)
        .containsExactly(code);
  }

  @Test
  void aFailureThatIsNotTheUsersExitsWith1() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    Console console = new Console(closed, new StringWriter(), false);
    assertThat(Smal.run(console, interruption, words("fit ~/plane.csv --target y"))).isEqualTo(1);
  }
}
