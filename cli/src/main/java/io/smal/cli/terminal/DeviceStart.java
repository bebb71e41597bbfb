package io.smal.cli.terminal;

import io.smal.Solver;
import java.nio.file.Path;
import java.util.List;

/** Starts the GPU, if there is one, while a large input is read. */
public final class DeviceStart {
  /** Less is read too soon to hide anything, and seldom gives a GPU enough work. */
  private static final long FEWEST_BYTES = 50_000_000;

  private DeviceStart() {}

  public static void during(List<Path> inputs, Solver solver) {
    long bytes = 0;
    for (Path input : inputs) {
      bytes += input.toFile().length();
    }
    if (bytes >= FEWEST_BYTES) {
      Thread thread = new Thread(solver::startDevice, "smal-device-start");
      thread.setDaemon(true);
      // The solve will meet the same failure, if it comes to need the GPU.
      thread.setUncaughtExceptionHandler((ended, failure) -> {});
      thread.start();
    }
  }
}
