package io.smal.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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

  @Mixin private SmalCommand smal = new SmalCommand();

  @Option(names = "--seconds", description = "How long to warm up, and then to measure.")
  private double seconds = 3;

  @Override
  public Integer call() throws IOException {
    json.writeValue(spec.commandLine().getOut(), Timed.selfTimed(this::solve, seconds));
    return 0;
  }

  private Timed<JsonNode> solve() {
    JsonNode answer = smal.answer();
    return new Timed<>(answer, answer.required("solve_seconds").asDouble());
  }
}
