package io.smal.cli.terminal;

import io.smal.Progress;
import io.smal.Solver;
import io.smal.Status;
import io.smal.cli.text.Words;
import io.smal.model.Summary;
import io.smal.model.SweepProgress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One run of a solving command: its solver, watched and stoppable, and what it says meanwhile. */
public final class Job implements AutoCloseable {
  /** The bar stops short of its end, since an estimated gap that is met has still to be proven. */
  private static final double MOST_SHARE = 0.95;

  public final Notes notes = new Notes(this::remark);

  private final Console console;
  private final Interruption interruption;
  private final boolean quiet;
  private final boolean verbose;
  private final double allowedSeconds;
  private final ProgressBar bar;
  private final WarmUp warmUp = new WarmUp();
  private final List<Progress> history = new ArrayList<>();

  public Job(
      Console console,
      Interruption interruption,
      boolean quiet,
      boolean verbose,
      double allowedSeconds) {
    this.console = console;
    this.interruption = interruption;
    this.quiet = quiet;
    this.verbose = verbose;
    this.allowedSeconds = allowedSeconds;
    bar = new ProgressBar(console);

    if (!quiet) {
      bar.show();
    }
  }

  /** Puts the time that reading these files takes to use. */
  public void expectReading(List<Path> inputs) {
    warmUp.startIfLarge(inputs);
  }

  /** Makes a note that belongs to the result. */
  public void note(String line) {
    notes.add(line);
  }

  /** Makes a note on standard error alone. */
  public void remark(String line) {
    if (!quiet) {
      console.log("note: " + line);
    }
  }

  /** Returns the solver for a single problem, whose progress is the fall of the estimated gap. */
  public Solver single(Solver solver) {
    warmUp.close();
    interruption.expectResult();
    bar.update(0, () -> "solving");
    return solver
        .withCancellation(interruption::requested)
        .withListener(now -> afterEpoch(now, solver.tolerance()));
  }

  private void afterEpoch(Progress now, double tolerance) {
    history.add(now);
    Supplier<String> state =
        () ->
            ("epoch " + now.epochs() + ", gap " + Words.gap(now.gap(), false))
                + (", violation " + Words.number(now.violation(), 2));
    double share = Math.log(Math.max(now.gap(), 100 * now.violation())) / Math.log(tolerance);
    bar.update(Math.min(share, MOST_SHARE), state);
    if (verbose) {
      console.log(
          state.get()
              + (", objective " + Words.number(now.objective(), 9))
              + (", " + Words.count(now.steps(), "step")));
    }
  }

  /** Returns the solver for many problems, which share one limit on time. */
  public Solver sweeping(Solver solver) {
    warmUp.close();
    interruption.expectResult();
    bar.update(0, () -> "finding the range");
    long began = System.nanoTime();
    return solver.withCancellation(
        () -> interruption.requested() || (System.nanoTime() - began) / 1e9 >= allowedSeconds);
  }

  public void afterFit(SweepProgress now) {
    Supplier<String> state = () -> "fit " + now.finished() + " of " + now.total();
    bar.update((double) now.finished() / now.total(), state);
    if (verbose) {
      Summary fit = now.latest();
      console.log(state.get() + ": " + Words.of(fit.status()) + ", gap " + Words.gap(fit));
    }
  }

  /** Tells the shared limit on time from Ctrl-C, since a sweep sees both as a cancellation. */
  public Status status(Status ofSweep) {
    return ofSweep == Status.INTERRUPTED && !interruption.requested()
        ? Status.LIMIT_REACHED
        : ofSweep;
  }

  /** Returns the state after each epoch of a single problem. */
  public List<Progress> history() {
    return history;
  }

  @Override
  public void close() {
    warmUp.close();
    bar.close();
  }
}
