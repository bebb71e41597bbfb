package io.smal.cli.command;

import io.smal.cli.findings.Fits;
import io.smal.cli.option.Arguments;
import io.smal.cli.option.DataOptions;
import io.smal.cli.option.FormatOptions;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.ResponseOptions;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.terminal.Interruption;
import io.smal.cli.terminal.Notes;
import io.smal.cli.terminal.ProgressBar;
import io.smal.io.DataFiles;
import io.smal.io.ModelFile;
import io.smal.io.OutputFiles;
import io.smal.io.ReadOptions;
import io.smal.model.Metric;
import io.smal.model.Model;
import io.smal.model.Predictions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code smal predict}. */
@Command(
    name = "predict",
    header = "Apply a saved model to new rows.",
    description =
        "Prints CSV with a row for each row of DATA: the prediction, a classifier's score, and a"
            + " logistic model's probability of the positive class. Columns are matched by name,"
            + " and only those that the model uses are needed. If DATA holds the target, metrics go to standard"
            + " error.",
    footer = {"%nExample:", "  smal predict model.json examples/tecator.csv > predictions.csv"})
final class PredictCommand implements Action {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A file that --out saved.")
  Path modelFile = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A data file, or - for standard input.")
  Path dataFile = Path.of("");

  @Option(names = "--out", paramLabel = "FILE", description = "Write here, and print nothing.")
  @Nullable Path out;

  @Option(
      names = "--at",
      paramLabel = "V",
      description =
          "MODEL is a path, saved as JSON: predict at this value, interpolating between its points.")
  @Nullable Double at;

  @Option(names = "--json", description = "Give one JSON object, metrics included, and no CSV.")
  boolean json;

  @Option(names = "--quiet", description = "Show no metrics and no notes.")
  boolean quiet;

  @Option(
      names = "--allow-new-levels",
      description = "Accept a value that an encoded column did not have in training.")
  boolean allowNewLevels;

  @Option(
      names = "--keep",
      paramLabel = "COLUMN...",
      preprocessor = Arguments.Several.class,
      description = "Columns to copy to the output, such as an identifier.")
  List<String> kept = new ArrayList<>();

  @Option(names = "--row-numbers", description = "Start each row with its number in DATA, from 1.")
  boolean numbered;

  @Mixin(name = HelpLayout.DATA)
  DataOptions columns = new DataOptions();

  @Mixin ResponseOptions responses = new ResponseOptions();

  @Mixin(name = HelpLayout.FORMAT)
  FormatOptions format = new FormatOptions();

  @Override
  public int run(Console console, Interruption interruption) throws IOException {
    Notes notes = new Notes(quiet ? line -> {} : line -> console.log("note: " + line));
    ReadOptions options =
        responses
            .applyTo(columns.applyTo(format.readOptions(notes::add)))
            .withAllowNewLevels(allowNewLevels);
    if (out != null) {
      OutputFiles.check(
          List.of(out),
          Stream.of(modelFile, dataFile, columns.response).filter(Objects::nonNull).toList());
    }
    Model model = at == null ? ModelFile.read(modelFile) : ModelFile.readPath(modelFile).at(at);
    Predictions predictions;
    RowKeys keys;
    try (ProgressBar bar = new ProgressBar(console)) {
      if (!quiet) {
        bar.show();
      }
      keys = new RowKeys(DataFiles.readToPredict(model, dataFile, options, kept), numbered);
      bar.update(0.5, () -> "predicting");
      predictions = model.predict(keys.rows().data());
    }
    Map<Metric, Double> metrics = metrics(predictions, notes::add);
    keys.noteGaps(notes);
    if (!json) {
      keys.noteApostrophes(
          predictions.hasLabels() ? predictions.labels().stream().distinct().toList() : List.of(),
          notes);
    }

    OutputFiles.Content content =
        json
            ? writer -> new PredictionColumns(predictions, keys).writeJson(metrics, notes, writer)
            : writer -> new PredictionColumns(predictions, keys).writeCsv(writer);
    if (out == null) {
      content.writeTo(console.out);
      console.out.flush();
    } else {
      OutputFiles.write(out, content);
    }
    if (!quiet && !json && !metrics.isEmpty()) {
      console.log(Fits.describe(metrics, Metric.values()));
    }
    return ExitCode.SUCCESS;
  }

  /** A target that does not suit the model spoils the metrics, but not the predictions. */
  private static Map<Metric, Double> metrics(Predictions predictions, Consumer<String> notes) {
    try {
      return predictions.metrics();
    } catch (IllegalArgumentException e) {
      notes.accept("there are no metrics, since " + e.getMessage());
      return Map.of();
    }
  }
}
