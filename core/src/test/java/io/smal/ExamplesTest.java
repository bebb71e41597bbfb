package io.smal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles and runs the Java example and the manual's snippets, as a user would. */
class ExamplesTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern SNIPPET = Pattern.compile("(?s)```java\\R(.*?)```");
  private static final Pattern PROMISED_OUTPUT = Pattern.compile("println\\(.*\\); +// (.*)");

  @TempDir Path directory;

  /** By Cauchy and Schwarz, the two losses are in the ratio 9/6 to 16/8, and their length is 2. */
  @Test
  void aUsersOwnConstraintGivesTheKnownPortfolio() throws Exception {
    assertThat(run(ROOT.resolve("examples/java/DownsideRisk.java")))
        .containsExactly("OPTIMAL: 0.60 0.20 0.20");
  }

  @ParameterizedTest
  @ValueSource(strings = {"library.md", "extending.md"})
  void theSnippetsOfAPagePrintWhatTheirCommentsSay(String page) throws Exception {
    String code = String.join("", groups(SNIPPET, Files.readString(ROOT.resolve("docs/" + page))));
    Map<Boolean, String> byImport =
        code.lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    String program =
        "%s\nclass Page { public static void main(String[] args) {\n%s\n}}"
            .formatted(byImport.get(true), byImport.get(false));
    assertThat(run(Files.writeString(directory.resolve("Page.java"), program)))
        .isNotEmpty()
        .isEqualTo(groups(PROMISED_OUTPUT, code));
  }

  private static List<String> groups(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }

  private List<String> run(Path source) throws IOException, InterruptedException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path output = directory.resolve("output");
    Path errors = directory.resolve("errors");
    String classPath = System.getProperty("java.class.path");
    Process process =
        new ProcessBuilder(java.toString(), "-cp", classPath, source.toString())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    int status = process.waitFor();
    assertThat(status).as(Files.readString(errors)).isZero();
    return Files.readAllLines(output);
  }
}
