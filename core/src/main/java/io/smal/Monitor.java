package io.smal;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.strategy.choice.Backends;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * A solver's limits, listeners and threads, for one run of a method that is not stated as a {@link
 * Problem}. Its clock starts when it is opened. Only the thread that opened it may call it.
 */
public final class Monitor implements AutoCloseable {
  private static final String HOST_ONLY = ": this method runs on the host";

  private final long began = System.nanoTime();
  private final Settings settings;
  private final Backend backend;
  private final List<String> notes;
  private Optional<Status> ending = Optional.empty();
  private int epochs;
  private long steps;

  Monitor(Settings settings) {
    this.settings = settings;
    BackendProvider.Request request = settings.request(0, 0);
    try {
      Backends.Choice choice = Backends.choose(settings.backend, request);
      Backend opened = choice.provider().open(request);
      notes = new ArrayList<>(choice.notes());
      // A backend that a small problem would not repay is a device, and no size would change that.
      for (BackendProvider provider : Backends.providers()) {
        Optional<String> drawback = provider.drawback(request);
        if (drawback.isPresent()) {
          Collections.replaceAll(
              notes, provider.name() + ": " + drawback.get(), provider.name() + HOST_ONLY);
        }
      }
      if (opened.isDevice()) {
        opened.close();
        notes.add(choice.name() + HOST_ONLY);
        opened = Backends.choose("auto", request).provider().open(request);
      }
      backend = opened;
    } catch (BackendException e) {
      throw new SolverException(e);
    }
  }

  /** Returns whether the solver names a schedule or an inner solver, which only it can run. */
  public boolean isMethodPrescribed() {
    return !settings.leavesMethodOpen();
  }

  /** Counts a step, if one more may be taken. */
  public boolean mayStep() {
    if (ending().isPresent()) {
      return false;
    }
    steps++;
    return true;
  }

  /** Returns the status to end with, once the run is cancelled or has reached a limit. */
  public Optional<Status> ending() {
    if (ending.isEmpty() && (isOutOfTime() || steps >= settings.steps)) {
      ending = Optional.of(isCancelled() ? Status.INTERRUPTED : Status.LIMIT_REACHED);
    }
    return ending;
  }

  /** Returns whether the run is cancelled or has used its time, whatever its steps. */
  public boolean isOutOfTime() {
    return isCancelled() || seconds() >= settings.seconds;
  }

  private boolean isCancelled() {
    if (Thread.currentThread().isInterrupted() || settings.cancelled.getAsBoolean()) {
      ending = Optional.of(ending.orElse(Status.INTERRUPTED));
    }
    return ending.orElse(null) == Status.INTERRUPTED;
  }

  /** Counts an epoch that ended at a feasible point, and tells the listeners. */
  public void endEpoch(double passes, double objective, double lowerBound, double gap) {
    settings.listener.accept(
        new Snapshot(++epochs, steps, passes, seconds(), objective, 0, lowerBound, gap));
  }

  /** Runs a task for each index below the count, on the backend's threads, and waits for all. */
  public void inParallel(int count, IntConsumer task) {
    backend.inParallel(count, task);
  }

  /** Returns the most threads that may run tasks. */
  public int threads() {
    return settings.threads;
  }

  /** Returns the number of epochs so far. */
  public int epochs() {
    return epochs;
  }

  /** Returns the number of steps so far. */
  public long steps() {
    return steps;
  }

  /** Returns the time so far. */
  public double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  /** Returns the name of the backend whose threads run the tasks. */
  public String backend() {
    return backend.name();
  }

  /** As {@link Solution#backendNotes()}. */
  public List<String> backendNotes() {
    return List.copyOf(notes);
  }

  /** Releases the threads. */
  @Override
  public void close() {
    backend.close();
  }
}
