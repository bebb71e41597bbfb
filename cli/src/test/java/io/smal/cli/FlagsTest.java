package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.cli.text.Flags;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library advises methods, and the command line flags. */
class FlagsTest extends CommandTest {
  private static final Pattern TEXT = Pattern.compile("\"(?:[^\"\\\\\\n]|\\\\.)*+\"");
  private static final Pattern FLAG = Pattern.compile("--[a-z][a-z-]*+(?!=)");
  private static final Pattern OPTION = Pattern.compile("ReadOptions\\.(\\w+)");

  @Test
  void oneFaultIsToldInTheTermsOfEach() throws IOException {
    write("towns.csv", "home town,y\nAyr,1\n");
    assertThatThrownBy(() -> DataFiles.read(folder.resolve("towns.csv"), "y"))
        .hasMessageContaining("ReadOptions.withIgnored(List.of(\"home town\"))")
        .hasMessageNotContaining("--");
    run("fit ~/towns.csv --target y").isRefused("--ignore 'home town' or", "--encode 'home town'");
    write("title.csv", "Sales\nx,y\n1,2\n2,3\n4,4\n");
    Outcome titled = run("fit ~/title.csv --target y --json").exits(0);
    assertThat((String) titled.at("notes", 0, "text")).contains("; --skip sets");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          pass ReadOptions.withDropMissing(true)         | pass --drop-missing
          ReadOptions.withHeader(false) if               | --no-header if
          ReadOptions.withDecimal(',') and               | --decimal , and
          ReadOptions.withFormat(Format.CSV)             | --format csv
          ReadOptions.withIndexBase(0)                   | --index-base 0
          ReadOptions.withEncoded(List.of("$1 (net)"))   | --encode '$1 (net)'
          Solver.withDevice, or Solver.withBackend("cpu") | --device, or --backend cpu
          """)
  void aCallBecomesItsFlag(String call, String flag) {
    assertThat(Flags.advise(call)).isEqualTo(flag);
  }

  @Test
  void theLibraryNamesRealMethodsAndNoFlag() throws IOException {
    List<String> texts = new ArrayList<>();
    for (String module : List.of("core", "models", "io", "cuda-backend")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          TEXT.matcher(Files.readString(file)).results().forEach(text -> texts.add(text.group()));
        }
      }
    }
    assertThat(texts)
        .filteredOn(FLAG.asPredicate())
        .as("advice that should name a method")
        .isEmpty();
    String all = String.join(" ", texts);
    assertThat(Stream.of(ReadOptions.class.getMethods()).map(Method::getName))
        .containsAll(OPTION.matcher(all).results().map(call -> call.group(1)).toList());
    assertThat(Flags.advise(all))
        .contains("--drop-missing")
        .doesNotContain("ReadOptions.", "Solver.with");
  }
}
