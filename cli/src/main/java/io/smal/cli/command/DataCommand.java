package io.smal.cli.command;

import io.smal.cli.option.Arguments;
import io.smal.cli.option.DataOptions;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that solves a problem made from a data file. */
abstract class DataCommand extends SolvingCommand {
  @Parameters(
      paramLabel = "DATA",
      description =
          "A CSV, .xlsx, Parquet, NumPy, LIBSVM or Matrix Market file, or - for standard input.")
  Path file = Path.of("");

  @Mixin(name = HelpLayout.DATA)
  DataOptions.ForFitting columns = new DataOptions.ForFitting();

  DataSet read(Job job) {
    return DataFiles.read(file, readOptions(job));
  }

  ReadOptions readOptions(Job job) {
    return columns.applyTo(format.readOptions(job::note));
  }

  final DataSet readWithResponse(Job job) {
    DataSet data = read(job);
    Arguments.require(
        data.hasResponse(), "name the response with --target COLUMN or --response FILE");
    return data;
  }

  /** Returns a line such as "fat in tecator.csv: 215 rows, 100 features". */
  final String describe(DataSet data) {
    List<String> targets = data.schema().targets();
    return (targets.isEmpty() ? "" : String.join(", ", targets) + " in ")
        + (nameOf(file)
            + ": "
            + Words.count(data.rows(), data.hasWeights() ? "weighted row" : "row"))
        + (", " + Words.count(data.columns(), data.hasResponse() ? "feature" : "asset"));
  }
}
