package io.smal.bench;

import io.smal.Solver;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The options of every command that takes times. */
final class Effort {
  @Option(names = "--scale", description = "Multiplies each workload's rows and columns.")
  double scale = 1;

  @Option(names = "--seconds", description = "How long to warm up, and then to measure.")
  double seconds = 3;

  @Option(names = "--limit", description = "The most seconds for one solve.")
  long limit = 120;

  @Option(names = "--threads", description = "The most threads to use.")
  int threads = Runtime.getRuntime().availableProcessors();

  Solver solver() {
    return Solver.defaults().withThreads(threads).withTimeLimit(Duration.ofSeconds(limit));
  }
}
