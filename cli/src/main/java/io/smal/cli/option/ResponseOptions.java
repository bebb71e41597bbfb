package io.smal.cli.option;

import io.smal.io.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The columns that only a regression reads. */
public final class ResponseOptions {
  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      description = "A column that is added to the score, such as the log of an exposure.")
  @Nullable String offset;

  @Option(
      names = "--targets",
      paramLabel = "COLUMN...",
      preprocessor = Arguments.Several.class,
      description = "The columns of several responses, whose losses are summed.")
  List<String> targets = new ArrayList<>();

  @Option(
      names = "--event",
      paramLabel = "COLUMN",
      description =
          "For the cox loss: 1 where the target is the time of an event, 0 where censored.")
  @Nullable String event;

  public ReadOptions applyTo(ReadOptions given) {

    return Arguments.with(
        Arguments.with(given.withTargets(targets), event, ReadOptions::withEvent),
        offset,
        ReadOptions::withOffset);
  }
}
