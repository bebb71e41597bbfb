package io.smal.internal.strategy;

import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.control.WorkLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Problems to be solved in turn, each from the solution before it. */
public final class Course {
  /** Takes each outcome, in order. */
  public interface Receiver {
    /** Returns whether to go on. */
    boolean accept(int index, Outcome outcome);
  }

  private final IntFunction<Statement> statements;
  private final Receiver receiver;
  private final List<Statement> upcoming = new ArrayList<>();
  private int end;
  private int next;
  private @Nullable WarmStart start;
  private WorkLimits.Spent spent = WorkLimits.Spent.NOTHING;
  private int failures;
  private int failedAt = -1;

  /** Each statement is asked for once, in order. */
  public Course(
      int size, IntFunction<Statement> statements, @Nullable WarmStart start, Receiver receiver) {
    end = size;
    this.statements = statements;
    this.start = start;
    this.receiver = receiver;
  }

  public int remaining() {
    return end - next;
  }

  public boolean isOpen() {
    return next < end;
  }

  /** Returns a problem that is still to be solved, where 0 is the next. */
  public Statement statement(int ahead) {
    while (upcoming.size() <= ahead) {
      upcoming.add(statements.apply(next + upcoming.size()));
    }
    return upcoming.get(ahead);
  }

  public @Nullable WarmStart start() {
    return start;
  }

  public double @Nullable [] startingPoint() {
    return start == null ? null : start.point();
  }

  /** Returns what has been spent on the next problem so far. */
  public WorkLimits.Spent spent() {
    return spent;
  }

  /** Charges the next problem with the time of opening a backend. */
  public void spend(double seconds) {
    spent = new WorkLimits.Spent(0, 0, seconds, 0);
  }

  /** Notes that a method has given up on the next problem. */
  public void noteFailure(WorkLimits.Spent spentOnIt) {
    spent = spentOnIt;
    failures++;
    failedAt = next;
  }

  public boolean hasJustFailed() {
    return failedAt == next;
  }

  public int failures() {
    return failures;
  }

  /** Gives the next problem's outcome to the receiver, unless that has ended the course. */
  public void acceptIfOpen(Outcome outcome) {
    if (!isOpen()) {
      return;
    }
    start = outcome.asStart().orElse(start);
    spent = WorkLimits.Spent.NOTHING;
    upcoming.remove(0);
    end = receiver.accept(next++, outcome) ? end : next;
  }
}
