package io.smal.internal.io.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.smal.data.Schema;
import io.smal.internal.io.json.Json;
import io.smal.model.ModelPath;
import io.smal.model.RegularizationPath.Point;
import io.smal.model.Role;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;

/**
 * A path as JSON: under {@code model} a model file without its coefficients, and under {@code
 * points} each value with its own. Keys beside those are the account of the fits, and are not read.
 */
public final class PathFile {
  private static final List<String> POINTLESS = List.of("infeasible", "unbounded");

  private PathFile() {}

  public static boolean holdsPath(Json root) {
    return root.isObject() && root.find("format") == null && root.find("points") != null;
  }

  public static ModelPath read(Json root) {
    if (!holdsPath(root) || root.find("model") == null) {
      throw root.error("this is no path of models; ModelFile.write(file, path) saves one");
    }
    Json shared = root.get("model");
    shared.requireFormat(ModelFormat.NAME, ModelFormat.VERSION);
    shared.allowOnly("format", "version", "kind", "schema", "classes", "loss", "outputs");
    shared.get("kind").oneOf("linear");
    Schema schema = ModelFileReader.schema(shared.get("schema"));
    List<Point> points =
        root.get("points").items().stream()
            .filter(
                point ->
                    point.find("status") == null || !POINTLESS.contains(point.get("status").text()))
            .map(
                point ->
                    new Point(
                        point.get("value").number(), ModelFileReader.linear(shared, schema, point)))
            .toList();
    Role role = Role.valueOf(root.get("role").oneOf("budget", "penalty").toUpperCase(Locale.ROOT));
    String measure = root.get("measure").text();
    return root.get("points").blame(() -> new ModelPath(measure, role, points));
  }

  public static String shared(ModelPath path) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      new ModelFileWriter(json).start(path.points().get(0).model());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static void write(ModelPath path, Writer writer) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(writer)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeStartObject();
      json.writeStringField("measure", path.measure());
      json.writeStringField("role", path.role().toString());
      json.writeFieldName("model");
      json.writeRawValue(shared(path));
      json.writeArrayFieldStart("points");
      for (Point point : path.points()) {
        json.writeStartObject();
        json.writeNumberField("value", point.value());
        new ModelFileWriter(json).coefficients(point.model());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    writer.write('\n');
  }
}
