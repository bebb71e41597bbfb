package io.smal.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;

/**
 * Times the work that stands in for a card's, so that the rest is the host's own. Whatever the
 * solver's other threads do in that while stays on the host's account.
 */
final class CardClock implements Executor {
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final List<Long> callers = new ArrayList<>();
  private long nanos;

  @Override
  @SuppressWarnings("deprecation") // Its replacement came with Java 19.
  public synchronized void execute(Runnable work) {
    long self = Thread.currentThread().getId();
    if (!callers.contains(self)) {
      callers.add(self);
    }
    long[] others = callers.stream().mapToLong(id -> id).filter(id -> id != self).toArray();
    long[] before = new long[others.length];
    for (int k = 0; k < others.length; k++) {
      before[k] = threads.getThreadCpuTime(others[k]);
    }
    long began = System.nanoTime();
    work.run();
    long taken = System.nanoTime() - began;
    long busiest = 0;
    for (int k = 0; k < others.length; k++) {
      busiest = Math.max(busiest, threads.getThreadCpuTime(others[k]) - before[k]);
    }
    nanos += Math.max(0, taken - busiest);
  }

  synchronized double seconds() {
    return nanos / 1e9;
  }
}
