package io.smal;

import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.Placement;
import io.smal.internal.strategy.choice.Backends;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.Snapshot;
import io.smal.matrix.Matrix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Solves problems by the smoothed augmented Lagrangian method. A solver is an immutable set of
 * options, and many threads may use one at once.
 */
public final class Solver {
  private final Settings settings;

  private Solver(Settings settings) {
    this.settings = settings;
  }

  /** Returns the solver with a tolerance of 1e-6, every choice automatic, and no limits. */
  public static Solver defaults() {
    return new Solver(new Settings());
  }

  private Solver with(Consumer<Settings> change) {
    Settings changed = settings.copy();
    change.accept(changed);
    return new Solver(changed);
  }

  /** Sets the relative gap to reach. The relative violation must reach a hundredth of it. */
  public Solver withTolerance(double tolerance) {
    Checks.require(
        0 < tolerance && tolerance < 1, "the tolerance", "strictly between 0 and 1", tolerance);
    return with(settings -> settings.tolerance = tolerance);
  }

  /** Chooses a backend by a name from {@link #backends()}, or {@code auto}. */
  public Solver withBackend(String name) {
    Objects.requireNonNull(name, "name");
    return with(settings -> settings.backend = name).withoutRetainedData();
  }

  /** Chooses among several GPUs, counted from 0. */
  public Solver withDevice(int device) {
    Checks.require(device >= 0, "the device", "at least 0", device);
    return with(settings -> settings.device = device).withoutRetainedData();
  }

  private Solver withoutRetainedData() {
    return with(settings -> settings.retained = null);
  }

  /** Sets the most threads to use. The result does not depend on it. */
  public Solver withThreads(int threads) {
    Checks.require(threads > 0, "the number of threads", "positive", threads);
    return with(settings -> settings.threads = threads);
  }

  /** Chooses the inner solver. */
  public Solver withInnerSolver(InnerSolver inner) {
    Objects.requireNonNull(inner, "inner");
    return with(
        settings -> {
          settings.allowNewton = inner != InnerSolver.AG;
          settings.allowGradient = inner != InnerSolver.NEWTON;
        });
  }

  /** Chooses the schedule. */
  public Solver withSchedule(Schedule schedule) {
    Objects.requireNonNull(schedule, "schedule");
    return with(
        settings -> settings.paper = schedule instanceof PaperSchedule p ? p.rules() : null);
  }

  /** Ends each solve after this long, with the best point so far. */
  public Solver withTimeLimit(Duration limit) {
    Checks.require(!limit.isNegative(), "the time limit", "at least 0", limit);
    return with(settings -> settings.seconds = limit.toSeconds() + limit.toNanosPart() / 1e9);
  }

  /** Ends each solve after this many inner steps, with the best point so far. */
  public Solver withStepLimit(long steps) {
    Checks.require(steps >= 0, "the step limit", "at least 0", steps);
    return with(settings -> settings.steps = steps);
  }

  /**
   * Ends a solve, with the best point so far, once the test returns true. It is asked at every
   * step. Interrupting the solving thread does the same.
   */
  public Solver withCancellation(BooleanSupplier cancelled) {
    Objects.requireNonNull(cancelled, "cancelled");
    return with(settings -> settings.cancelled = cancelled);
  }

  /** Adds a listener, which the solving thread calls after each epoch. */
  public Solver withListener(Consumer<Progress> listener) {
    Objects.requireNonNull(listener, "listener");
    Consumer<Snapshot> added =
        now ->
            listener.accept(
                new Progress(
                    now.epochs(),
                    now.steps(),
                    now.passes(),
                    now.seconds(),
                    now.objective(),
                    now.violation(),
                    now.lowerBound(),
                    now.gap()));
    return with(settings -> settings.listener = settings.listener.andThen(added));
  }

  /** Returns the relative gap that a solve must reach. */
  public double tolerance() {
    return settings.tolerance;
  }

  /** Returns whether a solve on this thread would now be interrupted, for work between solves. */
  public boolean isCancelled() {
    return Thread.currentThread().isInterrupted() || settings.cancelled.getAsBoolean();
  }

  /** Probes every backend on the class path. */
  public List<BackendInfo> backends() {
    BackendProvider.Request request = settings.request();
    List<BackendInfo> found = new ArrayList<>();
    for (BackendProvider provider : Backends.providers()) {
      Optional<String> obstacle = provider.obstacle(request);
      String detail = obstacle.orElseGet(() -> provider.describe(request));
      found.add(new BackendInfo(provider.name(), obstacle.isEmpty(), detail));
    }
    return List.copyOf(found);
  }

  /**
   * Has the JVM compile the vector kernels, which takes a few tenths of a second. A first large
   * solve would wait for that, so call this on another thread while the data loads. It changes no
   * result, and ends early if this solver is cancelled.
   */
  public void warmUp() {
    for (BackendProvider provider : Backends.providers()) {
      provider.warmUp(this::isCancelled);
    }
  }

  /**
   * Starts the GPU that this solver may use, if there is one. A first solve would wait for that, so
   * call this on another thread while the data loads. A failure is left for the solve to report.
   */
  public void startDevice() {
    Backends.accelerator(settings.backend, new ArrayList<>())
        .ifPresent(provider -> provider.start(settings.request()));
  }

  /** Keeps a matrix on the GPU for a series of solves or sessions, should they use one. */
  public RetainedData retain(Matrix data) {
    Placement placement =
        Optional.ofNullable(settings.retained)
            .flatMap(Placement::share)
            .or(
                () ->
                    Backends.placement(settings, settings.request().plus(data), new ArrayList<>()))
            .orElse(null);
    if (placement != null) {
      placement.retain(data);
    }
    return new RetainedData(with(settings -> settings.retained = placement), placement);
  }

  /**
   * Solves a problem.
   *
   * @throws SolverException if the backend that was asked for cannot run
   */
  public Solution solve(Problem problem) {
    try (Session session = openSession()) {
      return session.solve(problem);
    }
  }

  /**
   * Solves a problem from the point and multipliers of a similar one, which has as many variables.
   * A start that ended infeasible or unbounded is ignored.
   */
  public Solution solve(Problem problem, Solution start) {
    try (Session session = openSession()) {
      return session.solve(problem, start);
    }
  }

  /** Solves a problem from a given point. */
  public Solution solve(Problem problem, double[] start) {
    try (Session session = openSession()) {
      return session.solve(problem, start);
    }
  }

  /** Opens a session, for a sequence of problems on the same data. */
  public Session openSession() {
    return new Session(settings);
  }

  /**
   * Opens a monitor, which holds a method of the caller's own to this solver's options.
   *
   * @throws SolverException if the backend that was asked for cannot run
   */
  public Monitor openMonitor() {
    return new Monitor(settings);
  }
}
