package io.smal;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.KernelProducts;
import io.smal.internal.strategy.choice.Backends;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import io.smal.matrix.DenseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * A solver's limits, listeners and threads, for one run of a method that is not stated as a {@link
 * Problem}. Its clock starts when it is opened. Only the thread that opened it may call it.
 */
public final class Monitor implements AutoCloseable {
  private final long began = System.nanoTime();
  private final Settings settings;
  private final Backend backend;
  private final Backends.Opened opened;
  private final List<KernelProducts> kernels = new ArrayList<>();
  private Optional<Status> ending = Optional.empty();
  private int epochs;
  private long steps;

  Monitor(Settings settings) {
    this.settings = settings;
    try {
      opened = Backends.open(settings, settings.request());
      backend = opened.backend();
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

  /**
   * Returns sums over the kernels of some points, if there is a GPU that may take them.
   *
   * @param byFeature gives doubles, with a row for each feature and a column for each point. It is
   *     asked once, when the GPU first takes a sum.
   */
  public Optional<KernelSums> kernelSums(
      int points, int features, Supplier<DenseMatrix> byFeature) {
    Supplier<DenseMatrix> checked =
        () -> {
          DenseMatrix matrix = byFeature.get();
          Checks.require(
              matrix.rows() == features
                  && matrix.columns() == points
                  && !matrix.isSinglePrecision(),
              "the points",
              features + " by " + points + " doubles",
              matrix.rows() + " by " + matrix.columns());
          return matrix;
        };
    Optional<KernelProducts> products = backend.kernelProducts(points, features, checked);
    products.ifPresent(kernels::add);
    return products.map(KernelSums::new);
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

  /** As {@link Solution#backend()}. */
  public String backend() {
    return backend.name();
  }

  /** As {@link Solution#backendNotes()}. */
  public List<String> backendNotes() {
    return opened.report().notes();
  }

  /** Releases the threads and any device memory. */
  @Override
  public void close() {
    kernels.forEach(KernelProducts::close);
    backend.close();
  }
}
