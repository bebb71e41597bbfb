package io.smal.cli.option;

import io.smal.io.Format;
import io.smal.io.ReadOptions;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the files are written. Whatever is not given is found from each file. */
public final class FormatOptions {

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv, xlsx, parquet, npy, npz, libsvm or mtx.")
  public @Nullable String format;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet, or its number.")
  public @Nullable String sheet;

  @Option(
      names = "--member",
      paramLabel = "NAME",
      description = "The table in a zip, or the features in an .npz.")
  public @Nullable String member;

  @Option(names = "--encoding", paramLabel = "NAME", description = "Such as UTF-8 or Shift_JIS.")
  @Nullable String encoding;

  @Option(names = "--delimiter", paramLabel = "C", description = "A character, tab or space.")
  public @Nullable String delimiter;

  @Option(names = "--decimal", paramLabel = "C", description = "The decimal mark: . or ,")
  @Nullable Character decimal;

  @Option(names = "--header", description = "The first row names the columns.")
  boolean header;

  @Option(names = "--no-header", description = "The first row is data: columns are x0, x1, ...")
  boolean noHeader;

  @Option(names = "--skip", paramLabel = "N", description = "The lines above the table.")
  public @Nullable Integer skip;

  @Option(names = "--index-base", paramLabel = "0|1", description = "A LIBSVM file's first index.")
  public @Nullable Integer indexBase;

  public ReadOptions readOptions(Consumer<String> notes) {
    Arguments.require(!(header && noHeader), "pass --header or --no-header, not both");
    ReadOptions options = ReadOptions.defaults().withNotes(notes);
    options = header || noHeader ? options.withHeader(header) : options;
    if (format != null) {
      options = options.withFormat(Arguments.choice("--format", Format.class, format));
    }
    if (encoding != null) {
      options = options.withEncoding(charset(encoding));
    }
    if (delimiter != null) {
      options = options.withDelimiter(character(delimiter));
    }
    options = Arguments.with(options, sheet, ReadOptions::withSheet);
    options = Arguments.with(options, member, ReadOptions::withMember);
    options = Arguments.with(options, decimal, ReadOptions::withDecimal);
    options = Arguments.with(options, skip, ReadOptions::withSkip);
    return Arguments.with(options, indexBase, ReadOptions::withIndexBase);
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "--encoding '" + name + "' is unknown; try UTF-8, UTF-16LE or windows-1252", e);
    }
  }

  private static char character(String name) {
    return switch (name) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        Arguments.require(name.length() == 1, "--delimiter must be one character, tab or space");
        yield name.charAt(0);
      }
    };
  }
}
