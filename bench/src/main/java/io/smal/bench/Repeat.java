package io.smal.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.cli.Main;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The warm side of the race. It only claims: the race judges the answer that it prints. */
@Command(
    name = "repeat",
    description =
        "Repeats a command of smal in one JVM. Prints its last answer and the median of its warm"
            + " solve_seconds, as JSON.")
final class Repeat implements Callable<Integer> {
  private final ObjectMapper json = new ObjectMapper();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      arity = "1..*",
      paramLabel = "WORD",
      description = "The command and its options, after --.",
      showDefaultValue = Visibility.NEVER)
  private List<String> words = List.of();

  @Option(names = "--seconds", description = "How long to warm up, and then to measure.")
  private double seconds = 3;

  @Override
  public Integer call() throws IOException {
    json.writeValue(spec.commandLine().getOut(), Timed.selfTimed(this::solve, seconds));
    return 0;
  }

  private Timed<JsonNode> solve() {
    JsonNode answer = answer(spec, words.stream());
    return new Timed<>(answer, answer.required("solve_seconds").asDouble());
  }

  /** Runs a command of smal in this JVM. */
  static JsonNode answer(CommandSpec spec, Stream<String> words) {
    // The last run's copy of the data must not be collected on this run's clock.
    System.gc();
    StringWriter out = new StringWriter();
    StringWriter error = new StringWriter();
    Main.run(
        out, error, Stream.concat(words, Stream.of("--json", "--quiet")).toArray(String[]::new));
    if (!out.toString().startsWith("{")) {
      throw new ParameterException(spec.commandLine(), "no answer. " + error.toString().strip());
    }
    try {
      return new ObjectMapper().readTree(out.toString());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
