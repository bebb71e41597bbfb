package io.smal.cli.option;

import io.smal.io.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the columns of a data file are for. */
public class DataOptions {
  @Option(names = "--target", paramLabel = "COLUMN", description = "The column of the response.")
  public @Nullable String target;

  @Option(
      names = "--response",
      paramLabel = "FILE",
      description = "A file that holds the response, one value for each row.")
  public @Nullable Path response;

  @Option(
      names = "--weights",
      paramLabel = "COLUMN",
      description = "The column of row weights. A row of weight 3 counts three times.")
  @Nullable String weights;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN...",
      preprocessor = Arguments.Several.class,
      description = "Columns to leave out.")
  List<String> ignored = new ArrayList<>();

  @Option(names = "--drop-missing", description = "Leave out the rows with a missing value.")
  boolean dropMissing;

  public ReadOptions applyTo(ReadOptions format) {
    ReadOptions options = format.withIgnored(ignored);
    options = Arguments.with(options, target, ReadOptions::withTarget);
    options = Arguments.with(options, response, ReadOptions::withResponse);
    options = Arguments.with(options, weights, ReadOptions::withWeights);
    return options.withDropMissing(dropMissing);
  }

  /** Adds the choice that a model remembers, and that prediction therefore lacks. */
  public static final class ForFitting extends DataOptions {
    @Option(
        names = "--encode",
        paramLabel = "COLUMN...",
        preprocessor = Arguments.Several.class,
        description = "Columns to turn into one indicator for each value.")
    List<String> encoded = new ArrayList<>();

    @Override
    public ReadOptions applyTo(ReadOptions format) {
      return super.applyTo(format).withEncoded(encoded);
    }
  }
}
