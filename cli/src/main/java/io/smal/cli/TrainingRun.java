package io.smal.cli;

import io.smal.cli.terminal.WarmUp;

/** Warms up and then runs a command, so that the launcher can archive the classes of both. */
final class TrainingRun {
  private TrainingRun() {}

  public static void main(String[] arguments) {
    VectorApi.enable();
    new WarmUp().run(1);
    Main.main(arguments);
  }
}
