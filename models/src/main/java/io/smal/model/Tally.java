package io.smal.model;

import java.util.EnumSet;
import io.smal.Status;
import java.util.Set;
import java.util.function.Consumer;

/** Counts the fits of a path or a cross-validation, and tells the listener. */
final class Tally {
  private final int total;
  private final Consumer<SweepProgress> listener;
  private final Set<Status> statuses = EnumSet.noneOf(Status.class);
  private Work work;
  private int finished;

  Tally(int total, Work earlier, Consumer<SweepProgress> listener) {
    this.total = total;
    this.work = earlier;
    this.listener = listener;
  }

  void add(Summary summary) {
    statuses.add(summary.status());
    work = work.plus(summary.work());
    listener.accept(new SweepProgress(++finished, total, summary));
  }

  void interrupt() {
    statuses.add(Status.INTERRUPTED);
  }

  boolean interrupted() {
    return statuses.contains(Status.INTERRUPTED);
  }

  /** A budget that is too tight is a finding about one point. It condemns the whole only if all are. */
  Status status() {
    return statuses.equals(Set.of(Status.INFEASIBLE))
        ? Status.INFEASIBLE
        : Summary.worst(statuses.stream().filter(status -> status != Status.INFEASIBLE));
  }

  Work work() {
    return work;
  }
}
