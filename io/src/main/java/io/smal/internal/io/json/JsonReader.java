package io.smal.internal.io.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.Source;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds a {@link Json} tree from a strict JSON text of bounded depth. */
public final class JsonReader {
  static final int DEEPEST = 32;

  private static final int BYTES_PER_NODE = 80;

  private final Source source;
  private final JsonParser parser;
  private double held;

  private JsonReader(Source source, JsonParser parser) {
    this.source = source;
    this.parser = parser;
  }

  public static Json read(Source source) throws IOException {
    source.decodeText();
    // Given bytes, Jackson would guess at their encoding a second time.
    Reader text = new InputStreamReader(source.stream(), UTF_8.newDecoder());
    JsonParser parser = new JsonFactory().createParser(text);
    try (parser) {
      parser.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
      if (parser.nextToken() == null) {
        throw source.error("the file is empty");
      }
      Json root = new Json(source.name());
      new JsonReader(source, parser).fill(root, 1);
      if (parser.nextToken() != null) {
        throw source.error("there is more after the JSON value");
      }
      return root;
    } catch (CharacterCodingException e) {
      throw source.error("the text is damaged, or in a legacy encoding; save it as UTF-8");
    } catch (JsonProcessingException e) {
      String cause = String.valueOf(e.getOriginalMessage());
      if (e instanceof JsonEOFException || cause.contains("end-of-input")) {
        throw source.error("the file is truncated: its JSON is incomplete");
      }
      // What follows these words is advice to programmers.
      cause = cause.split(": enable| \\(not recognized| \\(for \\w+ starting|, from `", 2)[0];
      cause = "this is not valid JSON: " + Messages.printable(cause);
      JsonLocation at = e.getLocation();
      throw at == null
          ? source.error(cause)
          : source.error("line " + at.getLineNr() + ", column " + at.getColumnNr(), cause);
    }
  }

  private void fill(Json node, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw node.error("JSON may be nested at most " + DEEPEST + " deep");
    }
    hold(BYTES_PER_NODE);
    node.value =
        switch (parser.currentToken()) {
          case START_OBJECT -> members(node, depth);
          case START_ARRAY -> items(node, depth);
          case VALUE_STRING -> parser.getText();
          case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(node);
          case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
          default -> null;
        };
  }

  private Json.Members members(Json node, int depth) throws IOException {
    Map<String, Json> members = new LinkedHashMap<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = parser.getText();
      Json member = node.child(key);
      if (members.put(key, member) != null) {
        throw member.error("this key occurs twice");
      }
      parser.nextToken();
      fill(member, depth + 1);
    }
    return new Json.Members(members);
  }

  /** An array of nothing but numbers is kept as a {@code double[]}, since it may be long. */
  private Object items(Json node, int depth) throws IOException {
    double[] numbers = new double[4];
    int size = 0;
    for (; parser.nextToken().isNumeric(); size++) {
      if (size == numbers.length) {
        hold(8.0 * size);
        numbers = Arrays.copyOf(numbers, Math.multiplyExact(2, size));
      }
      numbers[size] = number(node.child(size));
    }
    node.value = Arrays.copyOf(numbers, size);
    if (parser.currentToken() == JsonToken.END_ARRAY) {
      return node.value;
    }
    List<Json> items = new ArrayList<>(node.items());
    for (; parser.currentToken() != JsonToken.END_ARRAY; parser.nextToken()) {
      Json item = node.child(items.size());
      items.add(item);
      fill(item, depth + 1);
    }
    return items.toArray(new Json[0]);
  }

  private double number(Json node) throws IOException {
    double value = parser.getDoubleValue();
    if (!Double.isFinite(value)) {
      throw node.error("the number is too large");
    }
    return value;
  }

  private void hold(double bytes) {
    held += bytes;
    source.requireMemory(held);
  }
}
