package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.cli.command.Smal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest extends CommandTest {
  static Set<String> commands() {
    return Smal.parser("").getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWhoseExamplesParse(String command) {
    Outcome help = run(command + " --help").exits(0);
    assertThat(run("help " + command)).isEqualTo(help);
    assertThat(run("--help").out()).contains("\n  " + command + " ");
    List<String> examples = help.out().lines().filter(line -> line.startsWith("  smal ")).toList();
    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      String[] words = words(example.substring("  smal ".length()).replaceAll(" >.*", ""));
      assertThat(Smal.parser(command).parseArgs(words).subcommand().commandSpec().name())
          .isEqualTo(command);
    }
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyOptionIsInTheManualAndCompletes(String command) throws IOException {
    String manual = Files.readString(Path.of("../docs/commands.md"));
    String completion = run("completion").exits(0).out();
    for (OptionSpec option :
        Smal.parser(command).getSubcommands().get(command).getCommandSpec().options()) {
      assertThat(manual).containsPattern(option.longestName() + "[ `]");
      assertThat(completion).contains(option.longestName());
    }
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpListsEveryOptionOnce(String command) {
    List<String> lines = run(command + " --help").out().lines().toList();
    for (OptionSpec option :
        Smal.parser(command).getSubcommands().get(command).getCommandSpec().options()) {
      String entry = "  (-., |    )" + option.longestName() + "([= ].*)?";
      assertThat(lines).as(entry).filteredOn(line -> line.matches(entry)).hasSize(1);
    }
  }

  @Test
  void helpLeadsWithWhatMostPeopleNeedAndEndsWithTheSchedules() {
    List<String> lines = run("fit --help").lines();
    assertThat(String.join("\n", lines.subList(0, 32)))
        .containsSubsequence("--target=", "--budget=", "--encode=", "--out=", "smal fit examples/");
    assertThat(lines.get(lines.size() - 1)).startsWith("--max-epochs");
  }

  @Test
  void aMissingOrUnknownCommandIsBadUsage() {
    assertThat(run("").exits(2).error()).contains("Usage:", "predict");
    run("fitt").isRefused("unknown command 'fitt'", "similar: fit");
    run("np ~/classes.csv --target kind").isRefused("--protect", "smal np --help");
    assertThat(run("--version").exits(0).out()).startsWith("smal ");
  }

  @Test
  void backendsSayWhetherTheyCanRunAndWhyNot() {
    List<String> lines = run("backends").exits(0).lines();
    for (String start :
        List.of("cpu usable", "scalar usable", "cuda ", "nd4j unusable not installed")) {
      assertThat(lines).anyMatch(line -> line.startsWith(start));
    }
    assertThat(run("backends --json").size("backends")).isEqualTo(4);
    run("fit ~/plane.csv --target y --backend cuda --device 99").isRefused("cuda");
    run("fit ~/plane.csv --target y --backend nd4j").isRefused("SMAL_CLASSPATH");
  }
}
