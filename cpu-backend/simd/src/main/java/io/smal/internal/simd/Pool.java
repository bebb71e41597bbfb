package io.smal.internal.simd;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the caller and on a few workers, without allocating.
 *
 * <p>A pass can be shorter than the waking of a thread, so an idle thread spins briefly before it
 * parks. Tasks are claimed, never assigned: on a busy machine, the caller does the share of a
 * worker that gets no core.
 */
final class Pool implements AutoCloseable {
  /** One for each bit of {@link #unclaimed}. */
  static final int MOST_TASKS = Long.SIZE;

  private static final long SPIN_NANOS = 100_000;

  private final AtomicLong unclaimed = new AtomicLong();
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final Worker[] workers;
  private int started;
  private volatile boolean running;
  private volatile IntConsumer job = task -> {};
  private volatile int tasks;
  private volatile @Nullable Thread parkedCaller;
  private volatile boolean closed;

  /** Starts no thread until there is work for it. The count includes the caller. */
  Pool(int threads) {
    workers = new Worker[usable(threads) - 1];
  }

  static int usable(int threads) {
    return Math.max(1, Math.min(threads, MOST_TASKS));
  }

  /**
   * Returns the largest power of two that is at most the limit, within 1 to {@link #MOST_TASKS}.
   */
  static int tasksWithin(long limit) {
    return Integer.highestOneBit((int) Math.max(1, Math.min(limit, MOST_TASKS)));
  }

  int threads() {
    return workers.length + 1;
  }

  /** Returns how many threads a call of {@link #run} from here would have. */
  int available() {
    return running ? 1 : threads();
  }

  /** Returns a number below {@link #threads} that no other thread in this pool's tasks has. */
  int rank() {
    return Thread.currentThread() instanceof Worker worker && worker.pool() == this
        ? worker.rank
        : 0;
  }

  /**
   * Runs tasks 0 to count - 1, at most {@link #MOST_TASKS}. If any throws, so does this method,
   * once no task is running. A call from within a task stays on that task's thread.
   */
  void run(int count, IntConsumer job) {
    if (count <= 1 || workers.length == 0 || running || closed) {
      for (int task = 0; task < count; task++) {
        job.accept(task);
      }
      return;
    }
    int helpers = Math.min(count - 1, workers.length);
    start(helpers);
    running = true;
    this.job = job;
    tasks = count;
    unfinished.set(count);
    unclaimed.set(-1L >>> (MOST_TASKS - count));
    wake(helpers);
    drain(0);
    awaitWorkers();
    running = false;
    Throwable thrown = failure.getAndSet(null);
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw thrown instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(thrown);
    }
  }

  private void start(int count) {
    for (; started < count; started++) {
      workers[started] = new Worker(started + 1);
      workers[started].start();
    }
  }

  private void wake(int count) {
    for (int k = 0; k < count; k++) {
      if (workers[k].parked) {
        LockSupport.unpark(workers[k]);
      }
    }
  }

  /** Each thread looks first at its own stretch of tasks, whose data its cache may still hold. */
  private void drain(int rank) {
    for (long open = unclaimed.get(); open != 0; open = unclaimed.get()) {
      int home = rank * tasks / (workers.length + 1);
      int task = (home + Long.numberOfTrailingZeros(Long.rotateRight(open, home))) % MOST_TASKS;
      if (unclaimed.compareAndSet(open, open & ~(1L << task))) {
        try {
          // Read after the claim, which keeps the job from ending and so from changing.
          job.accept(task);
        } catch (Throwable thrown) {
          failure.compareAndSet(null, thrown);
        }
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(parkedCaller);
        }
      }
    }
  }

  private void awaitWorkers() {
    long start = System.nanoTime();
    while (unfinished.get() != 0 && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
    parkedCaller = Thread.currentThread();
    while (unfinished.get() != 0) {
      LockSupport.park(this);
    }
    parkedCaller = null;
  }

  /** Returns once the workers have ended. They are idle, so they do at once. */
  @Override
  public void close() {
    closed = true;
    boolean interrupted = false;
    for (int k = 0; k < started; k++) {
      LockSupport.unpark(workers[k]);
    }
    while (started > 0) {
      try {
        workers[started - 1].join();
        started--;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Worker extends Thread {
    private final int rank;
    private volatile boolean parked;

    Worker(int rank) {
      super("smal-cpu-" + rank);
      this.rank = rank;
      setDaemon(true);
    }

    Pool pool() {
      return Pool.this;
    }

    @Override
    public void run() {
      while (!closed) {
        drain(rank);
        awaitTasks();
      }
    }

    private void awaitTasks() {
      long start = System.nanoTime();
      while (System.nanoTime() - start < SPIN_NANOS) {
        if (unclaimed.get() != 0 || closed) {
          return;
        }
        Thread.onSpinWait();
      }
      parked = true;
      if (unclaimed.get() == 0 && !closed) {
        // A stray interrupt would turn every later park into a spin.
        Thread.interrupted();
        LockSupport.park(this);
      }
      parked = false;
    }
  }
}
