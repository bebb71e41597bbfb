package io.smal.cli;

import io.smal.io.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The columns that only a regression reads. */
final class ResponseOptions {
  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      description = "A column that is added to the score, such as the log of an exposure.")
  @Nullable String offset;

  ReadOptions applyTo(ReadOptions options) {
    return Arguments.with(options, offset, ReadOptions::withOffset);
  }
}
