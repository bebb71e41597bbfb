package io.smal.cli;

import io.smal.BackendInfo;
import io.smal.Solver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code smal backends}. */
@Command(
    name = "backends",
    header = "List the backends: which are usable here, and what the others need.",
    footer = {"%nExample:", "  smal backends --device 1"})
final class BackendsCommand implements Action {
  /** The one backend that is left out of the distribution, for its size. */
  private static final BackendInfo ABSENT =
      new BackendInfo(
          "nd4j",
          false,
          "not installed: in a checkout, ./smal builds it for the first run with --backend nd4j;"
              + " elsewhere, put smal-nd4j and its dependencies in SMAL_CLASSPATH");

  @Option(names = "--device", paramLabel = "N", description = "Which GPU to probe, counted from 0.")
  int device;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  /** Says how to get the absent backend, which the solver would only call unknown. */
  static void requireInstalled(String name) {
    Arguments.require(
        !name.equals(ABSENT.name())
            || BackendsCommand.class.getResource("/io/smal/nd4j/Nd4jMatrices.class") != null,
        "the " + name + " backend is " + ABSENT.detail());
  }

  @Override
  public int run(Console console, Interruption interruption) throws IOException {
    List<BackendInfo> backends = new ArrayList<>(Solver.defaults().withDevice(device).backends());
    if (backends.stream().noneMatch(backend -> backend.name().equals(ABSENT.name()))) {
      backends.add(ABSENT);
    }
    if (json) {
      List<Map<String, Object>> items =
          backends.stream()
              .map(
                  each ->
                      JsonText.object(
                          "name",
                          each.name(),
                          "usable",
                          each.usable(),
                          "detail",
                          Flags.advise(each.detail())))
              .toList();
      JsonText.write(Map.of("backends", items), console.out);
    } else {
      List<List<String>> rows =
          backends.stream()
              .map(
                  each ->
                      List.of(
                          each.name(),
                          each.usable() ? "usable" : "unusable",
                          Flags.advise(each.detail())))
              .toList();
      new TextSummary(console.out, true).columns(rows, false);
    }
    return ExitCode.SUCCESS;
  }
}
