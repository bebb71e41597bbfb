package io.smal.io;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.internal.io.csv.PairReader;
import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.json.JsonReader;
import io.smal.internal.io.model.ModelFileReader;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Request;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Jazzer's entry. The first byte picks a reader and the second its options. Nothing but a one-line
 * {@link InputException} may come out.
 */
public final class FuzzTarget {
  static final Schema MODEL =
      Schema.named(List.of("a", "c=u", "c=v"))
          .withEncodedColumns(List.of(new EncodedColumn("c", List.of("u", "v"))))
          .withTarget("y");

  private FuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length < 2) {
      return;
    }
    int size = input.length - 2;
    ReadSettings options = options(input[1]).settings;
    try {
      InputException.from(
          () ->
              Inputs.read(
                  new Source("input", new ByteArrayInputStream(input, 2, size), size, options),
                  source -> parse(input[0] & 7, source, options)));
    } catch (InputException e) {
      String message = e.getMessage();
      if (!message.startsWith("input") || message.chars().anyMatch(Character::isISOControl)) {
        throw new AssertionError("an unclear message: " + message, e);
      }
    }
  }

  private static Object parse(int reader, Source source, ReadSettings options) throws IOException {
    return switch (reader) {
      case 0 -> DataReader.table(source, null, new Request(options, null, false));
      case 1 -> DataReader.table(source, null, new Request(options, MODEL, false));
      case 2 -> DataReader.table(source, null, new Request(options, Schema.indexed(2, 1), false));
      case 3 -> DataReader.table(source, null, new Request(options, null, true));
      case 4 -> PairReader.groups(source, MODEL, options);
      case 5 -> PairReader.edges(source, MODEL, options);
      case 6 -> new ProblemFile(source, Path.of("no-folder", "input"));
      default -> ModelFileReader.model(JsonReader.read(source));
    };
  }

  private static ReadOptions options(int bits) {
    ReadOptions options = ReadOptions.defaults().withDropMissing((bits & 1) != 0);
    options = (bits & 2) == 0 ? options : options.withTarget((bits & 4) == 0 ? "y" : "x0");
    options =
        (bits & 8) == 0 ? options : options.withEncoded(List.of((bits & 4) == 0 ? "c" : "x1"));
    options = (bits & 16) == 0 ? options : options.withHeader((bits & 4) == 0).withSkip(bits & 1);
    options = (bits & 32) == 0 ? options : options.withDecimal(',').withAllowNewLevels(true);
    return (bits & 64) == 0 ? options : options.withWeights((bits & 4) == 0 ? "a" : "x2");
  }
}
