package io.smal.internal.io.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import io.smal.Status;
import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import io.smal.model.Classes;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.MeasureValue;
import io.smal.model.Model;
import io.smal.model.Summary;
import io.smal.model.SupportVectors;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A model as JSON. Nothing in it depends on the clock, so equal fits give equal files. */
public record ModelFileWriter(JsonGenerator json, Optional<ModelFileWriter.Search> search) {
  /** The cross-validation that chose the model. */
  public record Search(Status status, String metric, double score, int folds, int candidates) {}

  ModelFileWriter(JsonGenerator json) {
    this(json, Optional.empty());
  }

  public static void write(Model model, Optional<Search> search, Writer writer) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(writer)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.setPrettyPrinter(
          new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")));
      new ModelFileWriter(json, search).write(model);
    }
    writer.write('\n');
  }

  private void write(Model model) throws IOException {
    start(model);
    if (model instanceof LinearModel linear) {
      coefficients(linear);
    } else {
      kernel((KernelModel) model);
    }
    if (model.hasSummary()) {
      summary(model.summary());
    }
    json.writeEndObject();
  }

  /** Opens the object, and writes all that does not come from the solver. */
  void start(Model model) throws IOException {
    json.writeStartObject();
    json.writeStringField("format", ModelFormat.NAME);
    json.writeNumberField("version", ModelFormat.versionOf(model));
    json.writeStringField("kind", model instanceof LinearModel ? "linear" : "kernel");
    schema(model.schema());
    if (model.classes().isPresent()) {
      classes(model.classes().get());
    }
    if (model instanceof LinearModel linear) {
      linear(linear);
    }
  }

  private void schema(Schema schema) throws IOException {
    json.writeObjectFieldStart("schema");
    json.writeNumberField("width", schema.width());
    if (schema.isNamed()) {
      texts("features", schema.featureNames());
    }
    if (schema.indexBase().isPresent()) {
      json.writeNumberField("index_base", schema.indexBase().getAsInt());
    }
    if (!schema.encodedColumns().isEmpty()) {
      json.writeObjectFieldStart("indicators");
      for (EncodedColumn encoded : schema.encodedColumns()) {
        texts(encoded.column(), encoded.levels());
      }
      json.writeEndObject();
    }
    if (schema.target().isPresent()) {
      json.writeStringField("target", schema.target().get());
    }
    if (schema.targets().size() > 1) {
      texts("targets", schema.targets());
    }
    if (schema.offset().isPresent()) {
      json.writeStringField("offset", schema.offset().get());
    }
    if (schema.event().isPresent()) {
      json.writeStringField("event", schema.event().get());
    }
    json.writeEndObject();
  }

  private void classes(Classes classes) throws IOException {
    json.writeObjectFieldStart("classes");
    json.writeStringField("negative", classes.negative());
    json.writeStringField("positive", classes.positive());
    json.writeStringField("rest", word(classes.rest()));
    json.writeNumberField("threshold", classes.threshold());
    json.writeEndObject();
  }

  private void linear(LinearModel model) throws IOException {
    if (model.loss().isPresent()) {
      json.writeStringField("loss", model.loss().get().name());
    }
    if (!model.outputs().isEmpty()) {
      texts("outputs", model.outputs());
    }
  }

  void coefficients(LinearModel model) throws IOException {
    if (model.outputs().isEmpty()) {
      json.writeNumberField("intercept", model.intercept());
      nonzeros("coefficients", model);
      return;
    }
    json.writeObjectFieldStart("intercept");
    for (String output : model.outputs()) {
      json.writeNumberField(output, model.output(output).intercept());
    }
    json.writeEndObject();
    json.writeObjectFieldStart("coefficients");
    for (String output : model.outputs()) {
      nonzeros(output, model.output(output));
    }
    json.writeEndObject();
  }

  private void nonzeros(String key, LinearModel model) throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Double> coefficient : model.nonzeros().entrySet()) {
      json.writeNumberField(coefficient.getKey(), coefficient.getValue());
    }
    json.writeEndObject();
  }

  private void kernel(KernelModel model) throws IOException {
    KernelModel.Expansion expansion = model.expansion();
    json.writeNumberField("intercept", model.intercept());
    kernels(expansion.kernels());
    if (model.standardization().isPresent()) {
      json.writeObjectFieldStart("standardization");
      numbers("centres", model.standardization().get().centres());
      numbers("scales", model.standardization().get().scales());
      json.writeEndObject();
    }
    numbers("theta", model.theta());
    SupportVectors vectors = expansion.vectors();
    json.writeNumberField("training_rows", vectors.trainingRows());
    json.writeArrayFieldStart("support_vectors");
    for (int v = 0; v < vectors.size(); v++) {
      json.writeStartObject();
      json.writeNumberField("row", vectors.rows()[v]);
      json.writeNumberField("coefficient", vectors.coefficients()[v]);
      row(vectors.features(), v);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void kernels(List<Kernel> kernels) throws IOException {
    json.writeArrayFieldStart("kernels");
    for (Kernel kernel : kernels) {
      if (kernel.columns().isEmpty()) {
        json.writeString(kernel.formula());
      } else {
        json.writeStartObject();
        json.writeStringField("name", kernel.formula());
        texts("columns", kernel.columns());
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  private void row(Matrix matrix, int row) throws IOException {
    if (matrix instanceof SparseMatrix sparse) {
      int length = sparse.end(row) - sparse.start(row);
      json.writeFieldName("columns");
      json.writeArray(sparse.indices(), sparse.start(row), length);
      json.writeFieldName("values");
      json.writeArray(sparse.values(), sparse.start(row), length);
    } else {
      double[] values = new double[matrix.columns()];
      matrix.addRow(row, 1, values);
      numbers("values", values);
    }
  }

  private void summary(Summary summary) throws IOException {
    json.writeObjectFieldStart("fit");
    json.writeStringField("status", word(summary.status()));
    if (search.isPresent()) {
      search(search.get());
    }
    json.writeStringField("proof", summary.proof().map(ModelFileWriter::word).orElse(null));
    numberOrNull("objective", summary.objective());
    numberOrNull("lower_bound", summary.lowerBound().orElse(Double.NaN));
    numberOrNull("gap", summary.gap());
    numberOrNull("violation", summary.violation());
    json.writeArrayFieldStart("measures");
    for (MeasureValue measure : summary.measures()) {
      json.writeStartObject();
      json.writeStringField("name", measure.name());
      numberOrNull(word(measure.role()), measure.setting());
      numberOrNull("value", measure.value());
      numberOrNull("multiplier", measure.multiplier());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void search(Search search) throws IOException {
    json.writeObjectFieldStart("search");
    json.writeStringField("status", word(search.status()));
    json.writeStringField("metric", search.metric());
    numberOrNull("score", search.score());
    json.writeNumberField("folds", search.folds());
    json.writeNumberField("candidates", search.candidates());
    json.writeEndObject();
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private void numberOrNull(String key, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(key, value);
    } else {
      json.writeNullField(key);
    }
  }

  private void numbers(String key, double[] values) throws IOException {
    json.writeFieldName(key);
    json.writeArray(values, 0, values.length);
  }

  private void texts(String key, List<String> texts) throws IOException {
    json.writeFieldName(key);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }
}
