package io.smal.cli.command;

import static java.util.Objects.requireNonNull;

import io.smal.Solver;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.PathFindings;
import io.smal.cli.option.Arguments;
import io.smal.cli.terminal.Job;
import io.smal.model.RegularizationPath;
import io.smal.model.Sweep;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code smal path}. */
@Command(
    name = "path",
    header = "Fit a model at each value of one budget or penalty.",
    description =
        SweepCommand.HOW_TO_VARY
            + " Every point has its own certificate. --out saves them all as CSV, or as JSON if the"
            + " name ends in .json. That serves smal predict --at.",
    footer = {
      "%nExamples:",
      "  smal path examples/tecator.csv --target fat --csv",
      "  smal path examples/tecator.csv --target fat --budget l1 --budget tv=200 --report path.html"
    })
final class PathCommand extends SweepCommand {
  @Option(names = "--csv", description = "Print every point as CSV in place of the summary.")
  boolean csv;

  private @Nullable PathFindings found;

  @Override
  Findings solve(Job job, Solver solver) {
    Arguments.require(!(csv && output.json), "pass --csv or --json, not both");
    Search search = search(job, solver, 1);
    Sweep sweep = search.sweeps().get(0);
    RegularizationPath path = search.regression().path(search.data(), sweep, job::afterFit);
    found = new PathFindings(path, sweep, job);
    return found.findings(describe(search.data()), output, effects);
  }

  @Override
  void print(Findings findings, Job job, Writer out) throws IOException {
    if (csv) {
      requireNonNull(found).writeCsv(out);
    } else {
      super.print(findings, job, out);
    }
  }
}
