package io.smal.internal.io.input;

import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipException;

/** Opens a file, a folder or a stream, unpacks it, and turns every failure into one message. */
public final class Inputs {
  private Inputs() {}

  /** Turns an input into a value. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse(Source source) throws IOException;
  }

  /** Parses a file, standard input, or a folder that holds the parts of a Parquet table. */
  public static <T> T read(Path file, ReadSettings options, Parser<T> parser) {
    String name = Source.nameOf(file);
    if (Source.isStandardInput(file)) {
      return read(name, System.in, -1, options, parser);
    }
    try {
      refusePartitions(file, name);
      List<Path> parts = Files.isDirectory(file) ? parquetParts(file) : List.of(file);
      if (parts.isEmpty()) {
        throw new BadInput("cannot read " + name + ": it is a folder");
      }
      Path first = parts.get(0);
      try (InputStream in = Files.newInputStream(first)) {
        return Files.isRegularFile(first)
            ? read(new Source(name, in, Files.size(first), options).storedIn(parts), parser)
            : read(name, in, -1, options, parser);
      }
    } catch (IOException e) {
      throw new BadInput("cannot read " + name + ": " + Messages.reason(e), e);
    }
  }

  private static void refusePartitions(Path file, String name) throws IOException {
    try (Stream<Path> inner = Files.isDirectory(file) ? Files.list(file) : Stream.empty()) {
      if (inner.anyMatch(
          each -> Files.isDirectory(each) && each.getFileName().toString().contains("="))) {
        throw new BadInput(
            name
                + " is a table partitioned into folders, whose files lack the partitioning column;"
                + " save it unpartitioned, or name one of the folders");
      }
    }
  }

  private static List<Path> parquetParts(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().matches("[^._].*\\.parquet"))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }

  /** Parses a stream, which stays open. Its size is -1 if unknown. */
  private static <T> T read(
      String name, InputStream in, long size, ReadSettings options, Parser<T> parser) {
    return read(new Source(name, in, size, options), parser);
  }

  public static <T> T read(Source source, Parser<T> parser) {
    try (source) {
      source.gunzip();
      return source.peek(4).equals("PK\3\4")
          ? Unpacking.read(source, parser)
          : parser.parse(source);
    } catch (EOFException e) {
      throw source.error("the file is truncated");
    } catch (ZipException e) {
      throw source.error(Messages.printable(Messages.reason(e)));
    } catch (CharacterCodingException e) {
      throw source.error(
          "the text is cut short, or is not in its encoding; check ReadOptions.withEncoding");
    } catch (IOException e) {
      String reason = Messages.printable(Messages.reason(e));
      throw new BadInput("cannot read " + source.name() + ": " + reason, e);
    } catch (OutOfMemoryError e) {
      // Whatever the parser held is garbage by now.
      throw source.error("the data do not fit: " + Source.heapAdvice());
    }
  }
}
