package io.smal.cli.command;

import io.smal.SolverException;
import io.smal.cli.option.Arguments;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.terminal.Interruption;
import io.smal.cli.text.Version;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The root command. It parses the arguments, and turns each failure into one message. */
@Command(
    name = "smal",
    description =
        "Fits constrained statistical models and solves convex problems, and proves each answer"
            + " with a duality gap.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footer = {
      "%nExamples:",
      "  smal fit examples/tecator.csv --target fat --budget l1=800 --budget tv=200",
      "  smal cv examples/tecator.csv --target fat --out model.json --report cv.html",
      "  smal predict model.json examples/tecator.csv",
      "  smal fit --help",
      "%nExit codes: 0 optimal; 2 bad usage or input; 3 infeasible or unbounded; 4 stopped early,"
          + " with the best point still written; 1 anything else."
    })
public final class Smal {
  private Smal() {}

  /** Runs a command, and returns its exit code. */
  public static int run(Console console, Interruption interruption, String... arguments) {
    String first = arguments.length == 0 ? "" : arguments[0];
    if (first.equals("help")) {
      String[] rest =
          Stream.concat(Arrays.stream(arguments).skip(1), Stream.of("--help"))
              .toArray(String[]::new);
      return run(console, interruption, rest);
    }
    try {
      ParseResult parsed = parser(first).parseArgs(arguments);
      int code = execute(parsed, console, interruption);
      console.out.flush();
      return code;
    } catch (ParameterException e) {
      console.error(Arguments.explain(e));
      return ExitCode.BAD_INPUT;
    } catch (IllegalArgumentException | SolverException e) {
      console.error(String.valueOf(e.getMessage()));
      return ExitCode.BAD_INPUT;
    } catch (IOException e) {
      // A reader such as head may close the pipe when it has seen enough.
      if (!String.valueOf(e.getMessage()).endsWith("Broken pipe")) {
        console.error(String.valueOf(e.getMessage()));
      }
    } catch (OutOfMemoryError e) {
      long megabytes = Runtime.getRuntime().maxMemory() / 1_000_000;
      console.error(
          "out of memory with a heap of " + megabytes + " MB; SMAL_OPTS=-Xmx16g sets another size");
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      console.error("internal error: " + e + "; --verbose shows where");
      if (List.of(arguments).contains("--verbose")) {
        Arrays.stream(e.getStackTrace()).forEach(frame -> console.log("  at " + frame));
      }
    }
    return ExitCode.FAILURE;
  }

  private static int execute(ParseResult parsed, Console console, Interruption interruption)
      throws IOException {
    StringWriter help = new StringWriter();
    CommandLine parser = parsed.commandSpec().commandLine().setOut(new PrintWriter(help));
    if (CommandLine.printHelpIfRequested(parsed)) {
      console.out.write(help.toString());
      return ExitCode.SUCCESS;
    }
    if (!parsed.hasSubcommand()) {
      parser.getUsageMessage().lines().forEach(console::log);
      return ExitCode.BAD_INPUT;
    }
    return ((Action) parsed.subcommand().commandSpec().userObject()).run(console, interruption);
  }

  /** Reading a command's annotations is slow, so if one command is named it alone is loaded. */
  public static CommandLine parser(String wanted) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("fit", FitCommand::new);
    commands.put("np", NeymanPearsonCommand::new);
    commands.put("mkl", MultipleKernelCommand::new);
    commands.put("cvar", CvarCommand::new);
    commands.put("solve", SolveCommand::new);
    commands.put("path", PathCommand::new);
    commands.put("cv", CrossValidationCommand::new);
    commands.put("predict", PredictCommand::new);
    commands.put("backends", BackendsCommand::new);
    commands.put("completion", CompletionCommand::new);

    if (commands.containsKey(wanted)) {
      commands.keySet().retainAll(Set.of(wanted));
    }
    CommandLine parser = new CommandLine(new Smal());
    parser.getCommandSpec().version(Version.text());
    commands.forEach((name, command) -> parser.addSubcommand(name, command.get()));
    return Arguments.configure(parser);
  }

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;
}
