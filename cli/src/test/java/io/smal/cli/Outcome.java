package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How a run of the command line ended. */
record Outcome(int code, String out, String error) {
  /**
   * Returns the value at a path of keys and indices in standard output, which must be only JSON.
   */
  Object at(Object... path) {
    Object value = parse(out);
    for (Object step : path) {
      value =
          step instanceof Integer index
              ? ((List<?>) value).get(index)
              : ((Map<?, ?>) value).get(step);
    }
    return value;
  }

  double number(Object... path) {
    return (Double) at(path);
  }

  int size(Object... path) {
    return at(path) instanceof List<?> items ? items.size() : ((Map<?, ?>) at(path)).size();
  }

  /** Returns the lines of standard output, with single spaces between their words. */
  List<String> lines() {
    return out.lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  Outcome exits(int expected) {
    assertThat(code).as("exit code, after:%n%s%s", out, error).isEqualTo(expected);
    return this;
  }

  void isRefused(String... parts) {
    exits(2);
    assertThat(out).isEmpty();
    assertThat(error)
        .startsWith("smal: ")
        .hasLineCount(1)
        .contains(parts)
        .doesNotContain("Exception");
  }

  static Object parse(String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION).nextToken();
      Object value = parse(parser);
      assertThat(parser.nextToken()).isNull();
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object parse(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> object = new LinkedHashMap<>();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
          parser.nextToken();
          object.put(key, parse(parser));
        }
        yield object;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(parse(parser));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getDoubleValue();
    };
  }
}
