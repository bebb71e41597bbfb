package io.smal.internal.python;

import io.smal.Progress;
import io.smal.Solver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Stops and records one call's solves, so that no step of theirs waits for Python's lock. */
public final class Watch {
  private final double seconds;
  private final long began = System.nanoTime();
  private final List<Progress> history = new ArrayList<>();
  private volatile boolean cancelled;

  /** Starts the clock, which allows so many seconds, or infinitely many. */
  public Watch(double seconds) {
    this.seconds = seconds;
  }

  /** Returns the solver for a single problem, whose epochs are recorded. */
  public Solver single(Solver solver) {
    return solver
        .withTimeLimit(Duration.ofNanos((long) (1e9 * seconds)))
        .withCancellation(() -> cancelled)
        .withListener(history::add);
  }

  /** Returns the solver for many problems, which share the time. */
  public Solver sweeping(Solver solver) {
    return solver.withCancellation(() -> cancelled || (System.nanoTime() - began) / 1e9 >= seconds);
  }

  /** Ends the solves at their next step. Any thread may call it. */
  public void cancel() {
    cancelled = true;
  }

  /** Returns the state after each epoch of a single problem. */
  public List<Progress> history() {
    return history;
  }
}
