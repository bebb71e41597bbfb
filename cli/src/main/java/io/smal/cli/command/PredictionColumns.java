package io.smal.cli.command;

import io.smal.cli.terminal.Notes;
import io.smal.cli.text.JsonText;
import io.smal.io.CsvWriter;
import io.smal.model.Metric;
import io.smal.model.Predictions;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What {@code predict} gives for each row: any label, and then numbers for each output. */
final class PredictionColumns {
  private static final String PREDICTION = "prediction";

  private final RowKeys keys;
  private final List<String> outputs;
  private final List<String> labels;
  private final Map<String, double[][]> numbers = new LinkedHashMap<>();

  PredictionColumns(Predictions predictions, RowKeys keys) {
    this.keys = keys;
    outputs = predictions.outputs();
    labels = predictions.hasLabels() ? predictions.labels() : List.of();
    if (!predictions.hasLabels()) {
      add(PREDICTION, predictions::values);
    }
    if (predictions.hasLabels() || predictions.hasLink()) {
      add("score", predictions::scores);
    }
    if (predictions.hasProbabilities()) {
      numbers.put(
          "probability",
          outputs.isEmpty()
              ? new double[][] {predictions.probabilities()}
              : predictions.classProbabilities());
    }
  }

  private void add(String name, IntFunction<double[]> ofOutput) {
    int count = Math.max(1, outputs.size());
    numbers.put(name, IntStream.range(0, count).mapToObj(ofOutput).toArray(double[][]::new));
  }

  void writeCsv(Writer out) throws IOException {
    List<String> header = new ArrayList<>(labels.isEmpty() ? List.of() : List.of(PREDICTION));
    List<double[]> columns = new ArrayList<>();
    numbers.forEach(
        (name, values) -> {
          for (int k = 0; k < values.length; k++) {
            header.add(outputs.isEmpty() ? name : name + ":" + outputs.get(k));
            columns.add(values[k]);
          }
        });
    CsvWriter writer = new CsvWriter(out);
    writer.row(keys.header(header));
    for (int i = 0; i < columns.get(0).length; i++) {
      keys.write(writer, i);
      if (!labels.isEmpty()) {
        writer.text(labels.get(i));
      }
      for (double[] column : columns) {
        writer.number(column[i]);
      }
      writer.endRow();
    }
  }

  void writeJson(Map<Metric, Double> metrics, Notes notes, Writer out) throws IOException {
    Map<String, Object> json =
        labels.isEmpty() ? JsonText.object() : JsonText.object(PREDICTION, labels);
    numbers.forEach(
        (name, values) -> json.put(name, outputs.isEmpty() ? values[0] : byOutput(values)));
    keys.addTo(json);
    json.put("metrics", metrics);
    json.put("notes", notes.json());
    JsonText.write(json, out);
  }

  private Map<String, double[]> byOutput(double[][] values) {
    Map<String, double[]> named = new LinkedHashMap<>();
    IntStream.range(0, values.length).forEach(k -> named.put(outputs.get(k), values[k]));
    return named;
  }
}
