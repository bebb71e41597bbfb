package io.smal.io;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.smal.data.Encoding;
import io.smal.data.Schema;
import io.smal.model.Classes;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Model;
import io.smal.model.SupportVector;

/** A model from JSON. Unknown keys are refused, as a misspelt one would change the predictions. */
final class ModelFileReader {
  private static final List<String> COMMON_KEYS =
      List.of("format", "version", "kind", "schema", "classes", "intercept", "fit");

  private ModelFileReader() {}

  static Model model(Json root) {
    root.requireFormat(ModelFile.FORMAT, ModelFile.VERSION);
    Json kind = root.get("kind");
    return switch (kind.text()) {
      case "linear" -> linear(allow(root, "loss", "coefficients"));
      case "kernel" -> kernel(allow(root, "kernels", "theta", "training_rows", "support_vectors"));
      default -> throw kind.expected("\"linear\" or \"kernel\"");
    };
  }

  private static Json allow(Json root, String... keys) {
    return root.allowOnly(Stream.concat(COMMON_KEYS.stream(), Stream.of(keys)).toArray(String[]::new));
  }

  private static LinearModel linear(Json root) {
    Schema schema = schema(root.get("schema"));
    Json named = root.get("coefficients");
    Map<String, Double> coefficients = new LinkedHashMap<>();
    named.members().forEach((name, value) -> coefficients.put(name, value.number()));
    LinearModel model =
        named.blame(() -> LinearModel.of(schema, coefficients, root.get("intercept").number()));
    Json loss = root.find("loss");
    if (loss != null) {
      model = model.withLoss(loss.blame(() -> Loss.parse(loss.text())));
    }
    boolean classifier = root.find("classes") != null || model.loss().filter(Loss::needsClasses).isPresent();
    return classifier ? model.withClasses(classes(root.get("classes"))) : model;
  }

  private static KernelModel kernel(Json root) {
    Schema schema = schema(root.get("schema"));
    List<Kernel> kernels =
        root.get("kernels").items().stream().map(name -> name.blame(() -> Kernel.parse(name.text()))).toList();
    Json theta = root.get("theta");
    List<Double> weights = Arrays.stream(theta.numbers()).boxed().toList();
    int rows = root.get("training_rows").integer(1, Integer.MAX_VALUE);
    List<SupportVector> vectors =
        root.get("support_vectors").items().stream().map(item -> vector(item, rows, schema.width())).toList();
    return KernelModel.of(
        schema,
        theta.blame(() -> new KernelModel.Expansion(kernels, weights, vectors, rows)),
        root.get("intercept").number(),
        classes(root.get("classes")));
  }

  private static SupportVector vector(Json json, int rows, int width) {
    json.allowOnly("row", "coefficient", "columns", "values");
    double[] values = json.get("values").numbers();
    Json listed = json.find("columns");
    if (listed == null && values.length != width) {
      throw json.get("values").error("there are " + values.length + " values for " + width + " features");
    }
    int[] columns = listed == null ? IntStream.range(0, width).toArray() : listed.integers(0, width - 1);
    int row = json.get("row").integer(0, rows - 1);
    return json.blame(() -> new SupportVector(row, json.get("coefficient").number(), columns, values));
  }

  private static Schema schema(Json json) {
    json.allowOnly("width", "features", "index_base", "indicators", "target");
    Schema features = features(json);
    Json indicators = json.find("indicators");
    Schema encoded =
        indicators == null ? features : indicators.blame(() -> features.withEncodings(encodings(indicators)));
    Json target = json.find("target");
    return target == null ? encoded : encoded.withTarget(target.text());
  }

  private static Schema features(Json json) {
    int width = json.get("width").integer(1, Integer.MAX_VALUE - 1);
    Json names = json.find("features");
    Json base = json.find("index_base");
    if (names == null) {
      return base == null ? Schema.unnamed(width) : Schema.indexed(width, base.integer(0, 1));
    }
    if (base != null) {
      throw base.error("features that have names have no index base");
    }
    List<String> texts = names.texts();
    if (texts.size() != width) {
      throw names.error("there are " + texts.size() + " names for a width of " + width);
    }
    return names.blame(() -> Schema.named(texts));
  }

  private static List<Encoding> encodings(Json indicators) {
    return indicators.members().entrySet().stream()
        .map(column -> new Encoding(column.getKey(), column.getValue().texts()))
        .toList();
  }

  private static Classes classes(Json json) {
    json.allowOnly("negative", "positive", "rest", "threshold");
    Json word = json.get("rest");
    Classes.Rest rest =
        Stream.of(Classes.Rest.values())
            .filter(side -> ModelFileWriter.word(side).equals(word.text()))
            .findFirst()
            .orElseThrow(() -> word.expected("\"none\", \"negative\" or \"positive\""));
    return json.blame(
        () ->
            new Classes(
                json.get("negative").text(), json.get("positive").text(), rest, json.get("threshold").number()));
  }
}
