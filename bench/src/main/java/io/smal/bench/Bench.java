package io.smal.bench;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "bench/run",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    subcommands = {BackendComparison.class, Paper.class, Jmh.class, Entrant.class, Export.class})
public final class Bench {
  private Bench() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    CommandLine line =
        new CommandLine(new Bench()).registerConverter(Workload.class, Workload::named);
    line.getSubcommands().get("jmh").setUnmatchedOptionsArePositionalParams(true);
    line.getCommandSpec()
        .usageMessage()
        .footer("  race      Races smal against glmnet, scikit-learn, ECOS, HiGHS and OpenBLAS.%n");
    return line;
  }
}
