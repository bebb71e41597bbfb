package io.smal.internal.strategy;

import io.smal.internal.backend.Engine;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import org.jspecify.annotations.Nullable;

/** Counts a solve's work, and holds it to its limits. */
final class WorkLimits {
  final Engine engine;

  private final Settings settings;
  private final long began;
  private final double entriesBefore;
  private int epochs;
  private long steps;
  private @Nullable Ending ending;

  WorkLimits(Settings settings, Engine engine, long began) {
    this.settings = settings;
    this.engine = engine;
    this.began = began;
    entriesBefore = engine.entriesRead();
  }

  /** Counts a step, if one more may be taken. */
  boolean mayStep() {
    if (ending() != null) {
      return false;
    }
    steps++;
    return true;
  }

  /** Returns why work must stop, if it must. */
  @Nullable Ending ending() {
    if (ending == null) {
      if (Thread.currentThread().isInterrupted() || settings.cancelled.getAsBoolean()) {
        ending = Ending.INTERRUPTED;
      } else if (steps >= settings.steps || seconds() >= settings.seconds) {
        ending = Ending.LIMIT_REACHED;
      }
    }
    return ending;
  }

  void countEpoch() {
    epochs++;
  }

  long steps() {
    return steps;
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  Snapshot snapshot(Lagrangian problem, PrimalValues standing, double bound, double gap) {
    double entries = 0;
    for (Term term : problem.terms) {
      entries += term.rows.entries();
    }
    double passes = (engine.entriesRead() - entriesBefore) / Math.max(1, entries);
    return new Snapshot(
        epochs, steps, passes, seconds(), standing.objective(), standing.violation(), bound, gap);
  }
}
