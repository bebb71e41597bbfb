package io.smal.model;

import io.smal.Solver;
import io.smal.Status;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Counts the fits of a path or a cross-validation, and tells the listener. */
final class Tally {
  private final Consumer<SweepProgress> listener;
  private final Set<Status> statuses = EnumSet.noneOf(Status.class);
  private Work work = Work.NONE;
  private int total;
  private int finished;
  private boolean estimated;

  Tally(Consumer<SweepProgress> listener) {
    this.listener = listener;
  }

  /** Counts the finding of a grid's ranges, and expects it to be fitted this many times. */
  void expect(Grid grid, int rounds) {
    total += Math.multiplyExact(grid.size(), rounds);
    work = work.plus(grid.work());
    if (grid.status() != Status.OPTIMAL) {
      statuses.add(grid.status());
    }
  }

  /** Expects fits, after the work of finding their settings. */
  void expect(int fits, Work spent) {
    total += fits;
    work = work.plus(spent);
  }

  void add(Summary summary) {
    statuses.add(summary.status());
    estimated |= summary.isEstimated();
    work = work.plus(summary.work());
    listener.accept(new SweepProgress(++finished, total, summary));
  }

  /** Returns whether to begin another fit. A cancellation that prevents one is an interruption. */
  boolean mayContinue(Solver solver) {
    if (solver.isCancelled()) {
      statuses.add(Status.INTERRUPTED);
    }
    return !interrupted();
  }

  boolean interrupted() {
    return statuses.contains(Status.INTERRUPTED);
  }

  /**
   * A budget that is too tight is a finding about one point. It condemns the whole only if all are.
   */
  Status status() {
    return statuses.equals(Set.of(Status.INFEASIBLE))
        ? Status.INFEASIBLE
        : Summary.worst(statuses.stream().filter(status -> status != Status.INFEASIBLE));
  }

  Optional<Proof> proof() {
    return Proof.of(status(), !estimated);
  }

  Work work() {
    return work;
  }
}
