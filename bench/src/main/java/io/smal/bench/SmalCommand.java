package io.smal.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.cli.Main;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command of smal, as the last arguments of a benchmark that runs it in its own JVM. */
final class SmalCommand {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec benchmark = CommandSpec.create();

  @Parameters(
      arity = "1..*",
      paramLabel = "WORD",
      description = "The command and its options, after --.",
      showDefaultValue = Visibility.NEVER)
  private List<String> words = List.of();

  /** Runs the command with some further options, and returns its JSON. */
  JsonNode answer(String... options) {
    List<String> arguments = new ArrayList<>(words);
    arguments.addAll(List.of(options));
    arguments.addAll(List.of("--json", "--quiet"));
    // The last run's copy of the data must not be collected on this run's clock.
    System.gc();
    StringWriter out = new StringWriter();
    StringWriter error = new StringWriter();
    Main.run(out, error, arguments.toArray(String[]::new));
    if (!out.toString().startsWith("{")) {
      throw new ParameterException(
          benchmark.commandLine(), "no answer. " + error.toString().strip());
    }
    try {
      return new ObjectMapper().readTree(out.toString());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
