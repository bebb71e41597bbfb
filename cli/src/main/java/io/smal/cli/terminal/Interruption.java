package io.smal.cli.terminal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C, or a request to terminate, into the cancellation of a solve. The shutdown that the
 * signal begins is held up until the best result so far is written.
 */
public class Interruption {
  /** A shutdown hears no second Ctrl-C, so the wait must end by itself. */
  private static final int PATIENCE_SECONDS = 30;

  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean requested;
  private volatile boolean resultExpected;
  private volatile int code = ExitCode.STOPPED_EARLY;

  public boolean requested() {
    return requested;
  }

  /** Marks the start of work that is worth waiting for. Before it, a signal ends the process. */
  void expectResult() {
    resultExpected = true;
  }

  public void finish(int exitCode) {
    code = exitCode;
    finished.countDown();
  }

  public void catchSignals(Console console) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> onShutdown(console), "smal-signal"));
  }

  private void onShutdown(Console console) {
    if (finished.getCount() == 0) {
      return;
    }
    requested = true;
    try {
      if (!resultExpected || !finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        console.error("interrupted before there was a result");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(code);
  }
}
