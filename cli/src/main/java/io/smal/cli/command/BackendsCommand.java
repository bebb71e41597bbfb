package io.smal.cli.command;

import io.smal.BackendInfo;
import io.smal.Solver;
import io.smal.cli.option.SolverOptions;
import io.smal.cli.report.TextSummary;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.terminal.Interruption;
import io.smal.cli.text.Flags;
import io.smal.cli.text.JsonText;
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
  @Option(names = "--device", paramLabel = "N", description = "Which GPU to probe, counted from 0.")
  int device;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public int run(Console console, Interruption interruption) throws IOException {
    List<BackendInfo> backends = new ArrayList<>(Solver.defaults().withDevice(device).backends());
    if (backends.stream()
        .noneMatch(backend -> backend.name().equals(SolverOptions.ABSENT.name()))) {
      backends.add(SolverOptions.ABSENT);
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
