package io.smal.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.smal.Solver;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** One job of the traffic benchmark, which judges what this prints. */
@Command(
    name = "count",
    description =
        "Runs a command of smal on the cpu backend, and then as it would run with a GPU. Prints"
            + " the work of both and the traffic of the second, as JSON.")
final class Count implements Callable<Integer> {
  private final ObjectMapper json = new ObjectMapper();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Mixin private SmalCommand smal = new SmalCommand();

  @Option(names = "--warm", description = "Runs cpu again at the end, so that both times are warm.")
  private boolean warm;

  @Override
  public Integer call() throws IOException {
    Solver.defaults().warmUp();
    ObjectNode result = json.createObjectNode();
    result.set("cpu", work("cpu"));
    try (CountedCard.Meter meter = CountedCard.meter()) {
      ObjectNode device = work(CountedCard.NAME);
      device.put("seconds", device.required("seconds").asDouble() - meter.clock.seconds());
      result.set("device", device);
      result.set("traffic", json.valueToTree(meter.run.traffic()));
      result.put("matrixBytes", meter.matrixBytes.sum());
    }
    if (warm) {
      result.set("cpu", work("cpu"));
    }
    json.writeValue(spec.commandLine().getOut(), result);
    return 0;
  }

  private ObjectNode work(String backend) {
    JsonNode answer = smal.answer("--backend=" + backend);
    ObjectNode work = json.createObjectNode();
    List.of("status", "steps", "passes").forEach(key -> work.set(key, answer.required(key)));
    return work.set("seconds", answer.required("solve_seconds"));
  }
}
