package io.smal.model;

import io.smal.Monitor;
import io.smal.Solution;
import java.util.List;

/**
 * The work behind a result.
 *
 * @param epochs the solver's epochs
 * @param steps its inner steps
 * @param passes its passes over the data
 * @param seconds the time taken, with any preparing of the data
 * @param backend the name of the backend that ran
 * @param backendNotes why each preferred backend was passed over
 */
public record Work(
    int epochs,
    long steps,
    double passes,
    double seconds,
    String backend,
    List<String> backendNotes) {
  static final Work NONE = new Work(0, 0, 0, 0, "none", List.of());

  /** Copies the notes. */
  public Work {
    backendNotes = List.copyOf(backendNotes);
  }

  static Work of(Solution solution) {
    return new Work(
        solution.epochs(),
        solution.steps(),
        solution.passes(),
        solution.seconds(),
        solution.backend(),
        solution.backendNotes());
  }

  static Work of(Monitor monitor, double passes) {
    return new Work(
        monitor.epochs(),
        monitor.steps(),
        passes,
        monitor.seconds(),
        monitor.backend(),
        monitor.backendNotes());
  }

  Work plus(Work later) {
    Work named = later.equals(NONE) ? this : later;
    return new Work(
        epochs + later.epochs,
        steps + later.steps,
        passes + later.passes,
        seconds + later.seconds,
        named.backend,
        named.backendNotes);
  }

  /** Returns this work with the time since a reading of {@link System#nanoTime()}. */
  Work since(long start) {
    return new Work(
        epochs, steps, passes, (System.nanoTime() - start) / 1e9, backend, backendNotes);
  }
}
