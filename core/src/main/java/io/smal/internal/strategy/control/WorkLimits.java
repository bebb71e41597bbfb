package io.smal.internal.strategy.control;

import io.smal.internal.backend.Engine;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Epochs;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import org.jspecify.annotations.Nullable;

/** Counts a solve's work, and holds it to its limits. */
public final class WorkLimits implements Epochs.Limits {
  /** The seconds by which work may be expected to overrun the limit. */
  private static final double GRACE = 0.4;

  /**
   * The seconds allowed for each nanosecond of an estimated cost, which can be half the true one.
   */
  private static final double CAUTIOUS_PACE = 2e-9;

  /** A step may take this many times as long as the one before it. */
  private static final double VARIATION = 1.25;

  /** A cheaper step says more about its overheads than about the machine. */
  private static final double LEAST_TIMED_COST = 2e7;

  /** The work that went into a problem before this solve began. */
  public record Spent(int epochs, long steps, double seconds, double entries) {
    public static final Spent NOTHING = new Spent(0, 0, 0, 0);
  }

  public final Engine engine;

  private final Settings settings;
  private final long began;
  private final double entriesBefore;
  private int epochs;
  private long steps;
  private @Nullable Ending ending;

  /** The cost of the step under way, or zero, and when it began. */
  private double stepCost;

  private double stepBegan;

  /** The seconds that the next such step may take for each unit of its cost. */
  private double pace = CAUTIOUS_PACE;

  /** The seconds before the limit at which steps end. */
  private double reserve;

  /** Whether some work was not begun for lack of time. */
  private boolean late;

  public WorkLimits(Settings settings, Engine engine, Spent spent) {
    this.settings = settings;
    this.engine = engine;
    began = System.nanoTime() - (long) (1e9 * spent.seconds);
    entriesBefore = engine.entriesRead() - spent.entries;
    epochs = spent.epochs;
    steps = spent.steps;
  }

  /** Counts a step, if one more may be taken. */
  public boolean mayStep() {
    if (ending() != null) {
      return false;
    }
    steps++;
    return true;
  }

  /**
   * The same for a step that is long and cannot be cut short, which is not begun if it would
   * overrun the time.
   *
   * @param cost rough nanoseconds
   */
  public boolean mayStep(double cost) {
    endStep();
    stepCost = cost;
    stepBegan = seconds();
    late |= stepBegan + pace * cost > settings.seconds - reserve + GRACE;
    return mayStep();
  }

  /** Ends the steps in time for closing work of this cost, but leaves them half of the limit. */
  public void reserve(double cost) {
    reserve = Math.max(0, Math.min(settings.seconds / 2, CAUTIOUS_PACE * cost - GRACE));
  }

  /** Returns whether work of this cost would end by about the limit. */
  public boolean hasTimeFor(double cost) {
    return CAUTIOUS_PACE * cost <= Math.max(0, settings.seconds - seconds()) + GRACE;
  }

  /** Returns whether the solve may go on to work of this cost. If it may not, the solve ends. */
  public boolean mayBegin(double cost) {
    late |= !hasTimeFor(cost);
    return !isOutOfTime();
  }

  private void endStep() {
    pace = stepCost > LEAST_TIMED_COST ? VARIATION * (seconds() - stepBegan) / stepCost : pace;
    stepCost = 0;
  }

  @Override
  public @Nullable Ending ending() {
    if (ending == null) {
      if (Thread.currentThread().isInterrupted() || settings.cancelled.getAsBoolean()) {
        ending = Ending.INTERRUPTED;
      } else if (steps >= settings.steps || isLate()) {
        ending = Ending.LIMIT_REACHED;
      }
    }
    return ending;
  }

  @Override
  public void countEpoch() {
    epochs++;
    endStep();
  }

  public long steps() {
    return steps;
  }

  /** Returns the matrix entries that this solve has read. */
  public double entriesRead() {
    return engine.entriesRead() - entriesBefore;
  }

  /** Returns whether the solve has been cancelled or has used its time, whatever its steps. */
  public boolean isOutOfTime() {
    return ending() == Ending.INTERRUPTED || isLate();
  }

  private boolean isLate() {
    return late || seconds() >= settings.seconds - reserve;
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  public Snapshot snapshot(
      Lagrangian problem, double objective, double violation, double bound, double gap) {
    double entries = 0;
    for (Term term : problem.terms) {
      entries += term.evaluator.entries();
    }
    return snapshot(entriesRead() / Math.max(1, entries), objective, violation, bound, gap);
  }

  public Snapshot snapshot(
      double passes, double objective, double violation, double bound, double gap) {
    return new Snapshot(epochs, steps, passes, seconds(), objective, violation, bound, gap);
  }
}
