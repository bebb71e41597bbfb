package io.smal.bench;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "bench/run",
    scope = ScopeType.INHERIT,
    showDefaultValues = true,
    subcommands = {
      BackendComparison.class,
      Paper.class,
      Repeat.class,
      Count.class,
      BlockProducts.class,
      Export.class
    })
public final class Bench {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  private Bench() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    CommandLine line =
        new CommandLine(new Bench()).registerConverter(Workload.class, Workload::named);
    // The script runs these itself.
    line.getCommandSpec()
        .usageMessage()
        .footer(
            "  race      Races smal against other solvers, at equal accuracy.",
            "  python    Times calls from Python beside Java's own.",
            "  traffic   Counts what whole jobs would ask of a GPU.",
            "  jmh       Runs the JMH benchmarks, and takes JMH's options.");
    return line;
  }
}
