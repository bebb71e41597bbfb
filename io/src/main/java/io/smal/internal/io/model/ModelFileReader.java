package io.smal.internal.io.model;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.internal.io.json.Json;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import io.smal.model.Classes;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Model;
import io.smal.model.Standardization;
import io.smal.model.SupportVectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model from JSON. Unknown keys are refused, as a misspelt one would change the predictions. */
public final class ModelFileReader {
  private static final List<String> COMMON_KEYS =
      List.of("format", "version", "kind", "schema", "classes", "intercept", "fit");

  private ModelFileReader() {}

  public static Model model(Json root) {
    root.requireFormat(ModelFormat.NAME, ModelFormat.VERSION);
    return root.get("kind").oneOf("linear", "kernel").equals("linear")
        ? linear(
            root.allowOnly(COMMON_KEYS, "loss", "outputs", "coefficients"),
            schema(root.get("schema")),
            root)
        : kernel(
            root.allowOnly(
                COMMON_KEYS,
                "kernels",
                "standardization",
                "theta",
                "training_rows",
                "support_vectors"));
  }

  /** The intercept and the coefficients may stand apart from the rest, as a path's do. */
  static LinearModel linear(Json root, Schema schema, Json point) {
    Json outputs = root.find("outputs");
    LinearModel scores =
        outputs == null
            ? score(schema, point.get("coefficients"), point.get("intercept"))
            : scores(schema, outputs, point);
    Json loss = root.find("loss");
    LinearModel model =
        loss == null ? scores : loss.blame(() -> scores.withLoss(Loss.parse(loss.text())));
    boolean classifier =
        root.find("classes") != null || model.loss().filter(Loss::needsClasses).isPresent();
    return classifier
        ? root.get("classes").blame(() -> model.withClasses(classes(root.get("classes"))))
        : model;
  }

  private static LinearModel score(Schema schema, Json named, Json intercept) {
    Map<String, Double> coefficients = new LinkedHashMap<>();
    named.members().forEach((name, value) -> coefficients.put(name, value.number()));
    return named.blame(() -> LinearModel.of(schema, coefficients, intercept.number()));
  }

  private static LinearModel scores(Schema schema, Json outputs, Json point) {
    List<String> names = outputs.texts();
    Json coefficients = point.get("coefficients").allowOnly(names);
    Json intercepts = point.get("intercept").allowOnly(names);
    List<LinearModel> scores =
        names.stream()
            .map(name -> score(schema, coefficients.get(name), intercepts.get(name)))
            .toList();
    return outputs.blame(() -> LinearModel.ofOutputs(names, scores));
  }

  private static KernelModel kernel(Json root) {
    Schema schema = schema(root.get("schema"));
    Json names = root.get("kernels");
    if (names.items().isEmpty()) {
      throw names.error("a model needs at least one kernel");
    }
    List<Kernel> kernels = names.items().stream().map(ModelFileReader::oneKernel).toList();
    Json theta = root.get("theta");
    List<Double> weights = Arrays.stream(theta.numbers()).boxed().toList();
    SupportVectors vectors = vectors(root, schema.width());
    KernelModel.Expansion expansion =
        theta.blame(() -> new KernelModel.Expansion(kernels, weights, vectors));
    double intercept = root.get("intercept").number();
    Classes classes = classes(root.get("classes"));
    KernelModel model = names.blame(() -> KernelModel.of(schema, expansion, intercept, classes));
    Json scaling = root.find("standardization");
    if (scaling == null) {
      return model;
    }
    double[] centres = scaling.allowOnly("centres", "scales").get("centres").numbers();
    double[] scales = scaling.get("scales").numbers();
    return scaling.blame(() -> model.withStandardization(new Standardization(centres, scales)));
  }

  private static Kernel oneKernel(Json json) {
    if (!json.isObject()) {
      return json.blame(() -> Kernel.parse(json.text()));
    }
    String name = json.allowOnly("name", "columns").get("name").text();
    List<String> columns = json.get("columns").texts();
    return json.blame(() -> Kernel.parse(name).on(columns));
  }

  private static SupportVectors vectors(Json root, int width) {
    int trainingRows = root.get("training_rows").integer(1, Integer.MAX_VALUE);
    List<Json> items = root.get("support_vectors").items();
    items.forEach(item -> item.allowOnly("row", "coefficient", "columns", "values"));
    boolean dense =
        !items.isEmpty() && items.stream().allMatch(item -> item.find("columns") == null);
    return new SupportVectors(
        dense ? denseRows(items, width) : sparseRows(items, width),
        items.stream().mapToDouble(item -> item.get("coefficient").number()).toArray(),
        items.stream().mapToInt(item -> item.get("row").integer(0, trainingRows - 1)).toArray(),
        trainingRows);
  }

  private static Matrix denseRows(List<Json> items, int width) {
    return Matrix.of(
        items.stream().map(item -> values(item, width, "features")).toArray(double[][]::new));
  }

  private static Matrix sparseRows(List<Json> items, int width) {
    int[] starts = new int[items.size() + 1];
    IntStream.Builder indices = IntStream.builder();
    DoubleStream.Builder entries = DoubleStream.builder();
    for (int v = 0; v < items.size(); v++) {
      Json listed = items.get(v).get("columns");
      int[] columns = listed.integers(0, width - 1);
      if (IntStream.range(1, columns.length).anyMatch(k -> columns[k] <= columns[k - 1])) {
        throw listed.error("the columns must increase");
      }
      Arrays.stream(columns).forEach(indices);
      Arrays.stream(values(items.get(v), columns.length, "columns")).forEach(entries);
      starts[v + 1] = starts[v] + columns.length;
    }
    return SparseMatrix.of(width, starts, indices.build().toArray(), entries.build().toArray());
  }

  private static double[] values(Json vector, int expected, String units) {
    double[] values = vector.get("values").numbers();
    if (values.length != expected) {
      throw vector
          .get("values")
          .error("there are " + values.length + " values for " + expected + " " + units);
    }
    return values;
  }

  static Schema schema(Json json) {
    json.allowOnly(
        "width", "features", "index_base", "indicators", "target", "targets", "offset", "event");
    Schema features = features(json);
    Json indicators = json.find("indicators");
    Schema encoded =
        indicators == null
            ? features
            : indicators.blame(() -> features.withEncodedColumns(encodedColumns(indicators)));
    Json targets = json.find("targets");
    Schema schema =
        targets == null ? encoded : targets.blame(() -> encoded.withTargets(targets.texts()));
    schema = withColumn(schema, json.find("target"), Schema::withTarget);
    schema = withColumn(schema, json.find("offset"), Schema::withOffset);
    return withColumn(schema, json.find("event"), Schema::withEvent);
  }

  private static Schema withColumn(
      Schema schema, @Nullable Json name, BiFunction<Schema, String, Schema> record) {
    return name == null ? schema : record.apply(schema, name.text());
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

  private static List<EncodedColumn> encodedColumns(Json indicators) {
    return indicators.members().entrySet().stream()
        .map(column -> new EncodedColumn(column.getKey(), column.getValue().texts()))
        .toList();
  }

  private static Classes classes(Json json) {
    json.allowOnly("negative", "positive", "rest", "threshold");
    String word = json.get("rest").oneOf("none", "negative", "positive");
    Classes.Rest rest = Classes.Rest.valueOf(word.toUpperCase(Locale.ROOT));
    return json.blame(
        () ->
            new Classes(
                json.get("negative").text(),
                json.get("positive").text(),
                rest,
                json.get("threshold").number()));
  }
}
