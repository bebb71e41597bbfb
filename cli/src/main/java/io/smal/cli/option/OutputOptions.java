package io.smal.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the result goes, and how much is said on the way. */
public final class OutputOptions {
  @Option(names = "--out", paramLabel = "FILE", description = "Save the result in a file.")
  public @Nullable Path out;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a page with plots, which works offline.")
  public @Nullable Path report;

  @Option(names = "--json", description = "Print one JSON object in place of the summary.")
  public boolean json;

  @Option(names = "--quiet", description = "Show no progress and no notes.")
  public boolean quiet;

  @Option(names = "--verbose", description = "Log every epoch, and print tables whole.")
  public boolean verbose;

  public List<Path> files() {
    return Stream.of(out, report).filter(Objects::nonNull).toList();
  }

  public static boolean isJson(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
  }
}
