package io.smal.cli;

import io.smal.io.CsvWriter;
import io.smal.io.DataFiles;
import io.smal.io.ModelFile;
import io.smal.io.OutputFiles;
import io.smal.io.ReadOptions;
import io.smal.model.Metric;
import io.smal.model.Model;
import io.smal.model.Predictions;
import java.io.IOException;
import java.io.Writer;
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
    Model model = ModelFile.read(modelFile);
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
            ? writer -> writeJson(predictions, metrics, keys, notes, writer)
            : writer -> writeCsv(predictions, keys, writer);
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

  private static void writeCsv(Predictions predictions, RowKeys keys, Writer out)
      throws IOException {
    boolean classifier = predictions.hasLabels();
    List<String> header = new ArrayList<>(List.of("prediction"));
    List<double[]> numbers = new ArrayList<>(List.of(predictions.scores()));
    if (classifier || predictions.hasLink()) {
      header.add("score");
    }
    if (predictions.hasLink()) {
      numbers.add(0, predictions.values());
    }
    if (predictions.hasProbabilities()) {
      header.add("probability");
      numbers.add(predictions.probabilities());
    }
    List<String> labels = classifier ? predictions.labels() : List.of();
    CsvWriter writer = new CsvWriter(out);
    writer.row(keys.header(header));
    for (int i = 0; i < numbers.get(0).length; i++) {
      keys.write(writer, i);
      if (classifier) {
        writer.text(labels.get(i));
      }
      for (double[] column : numbers) {
        writer.number(column[i]);
      }
      writer.endRow();
    }
  }

  private static void writeJson(
      Predictions predictions, Map<Metric, Double> metrics, RowKeys keys, Notes notes, Writer out)
      throws IOException {
    Map<String, Object> json =
        predictions.hasLabels()
            ? JsonText.object("prediction", predictions.labels(), "score", predictions.scores())
            : JsonText.object("prediction", predictions.values());
    if (predictions.hasLink()) {
      json.put("score", predictions.scores());
    }
    if (predictions.hasProbabilities()) {
      json.put("probability", predictions.probabilities());
    }
    keys.addTo(json);
    json.put("metrics", metrics);
    json.put("notes", notes.json());
    JsonText.write(json, out);
  }
}
