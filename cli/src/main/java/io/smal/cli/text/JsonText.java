package io.smal.cli.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Writes maps, lists, arrays, numbers and text as JSON. What is absent or not finite is null. */
public final class JsonText {
  /** A value that comes as JSON text, made only if it is written. */
  public record Raw(Supplier<String> text) {}

  private JsonText() {}

  /** Returns an object of alternating keys and values, in their order. */
  public static Map<String, Object> object(Object... entries) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < entries.length; i += 2) {
      object.put((String) entries[i], entries[i + 1]);
    }
    return object;
  }

  /** Writes a value on one line, and leaves the writer open. */
  public static void write(Object value, Writer out) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      write(value, json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET));
    }
    out.write('\n');
  }

  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> object) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : object.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Raw raw) {
      json.writeRawValue(raw.text.get());
    } else if (value instanceof Optional<?> optional) {
      write(optional.isPresent() ? optional.get() : Double.NaN, json);
    } else if (value instanceof double[] numbers) {
      write(Arrays.stream(numbers).boxed().toList(), json);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      json.writeNull();
    } else {
      json.writeObject(value instanceof Enum<?> constant ? Words.of(constant) : value);
    }
  }
}
