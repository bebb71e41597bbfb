package io.smal.cli.terminal;

import io.smal.Status;

/** The exit codes. */
public final class ExitCode {
  public static final int SUCCESS = 0;
  public static final int FAILURE = 1;
  public static final int BAD_INPUT = 2;
  static final int NO_OPTIMUM = 3;
  static final int STOPPED_EARLY = 4;

  private ExitCode() {}

  public static int of(Status status) {
    return switch (status) {
      case OPTIMAL -> SUCCESS;
      case INFEASIBLE, UNBOUNDED -> NO_OPTIMUM;
      case LIMIT_REACHED, STALLED, INTERRUPTED -> STOPPED_EARLY;
    };
  }
}
