package io.smal.spark;

import io.smal.model.Loss;
import java.util.stream.Collectors;

/** The losses that the executors can sum row by row. */
final class Losses {
  /** Their names, for the help. A capital in one stands for a number. */
  static final String LISTED =
      Loss.names().stream()
          .filter(usage -> isOffered(Loss.parse(usage.replaceAll("[A-Z]$", "0.5"))))
          .collect(Collectors.joining(", "));

  private Losses() {}

  static boolean isOffered(Loss loss) {
    return !loss.scoresEachClass() && loss.hasIntercept();
  }
}
