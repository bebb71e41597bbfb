package io.smal.internal.simd;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A plain kernel that gives way to its vector twin once C2 has compiled that.
 *
 * <p>Until then the twin allocates every vector, and is a hundred times slower. So it meets no real
 * data. When the plain kernel has worked, or is sure to work, about as long as a compilation takes,
 * the twin is rehearsed on a toy problem, and takes over after a rehearsal that allocates nothing.
 * A small solve never loads the Vector API, and a twin that this JVM cannot compile is never used.
 * Both give the same bits, so the moment of the change does not show in a result.
 */
final class Tiered<K> implements KernelSupply<K> {
  /** The calls in one rehearsal. C2 takes up a kernel after a thousand or two. */
  private static final int RUNS = 16;

  /** The pause between rehearsals grows by this many multiply-adds each time. */
  private static final long PAUSE = 1 << 16;

  /** Callers wait so long in all. A compiler that is slower is busy, or will never succeed. */
  private static final int MOST_NAPS = 400;

  private static final long NAP_NANOS = 1_000_000;

  private final Class<K> type;
  private final K plain;
  private final String twinName;
  private final Function<K, Runnable> script;
  private final long patience;
  private final AtomicLong untilRehearsal;
  private final Lock stage = new ReentrantLock();
  private @Nullable Understudy<K> understudy;
  private int rehearsals;
  private int naps;
  private volatile @Nullable K compiled;

  private record Understudy<K>(K kernel, Runnable rehearsal, LongSupplier allocated) {}

  /** The patience is the multiply-adds that the plain kernel does before the first rehearsal. */
  Tiered(Class<K> type, K plain, String twinName, Function<K, Runnable> script, long patience) {
    untilRehearsal = new AtomicLong(patience);
    this.patience = patience;
    this.type = type;
    this.plain = plain;
    this.twinName = twinName;
    this.script = script;
  }

  /** Returns a new instance of a class in this package. */
  static <K> K load(Class<K> type, String name) {
    try {
      Class<?> found = Class.forName(type.getPackageName() + "." + name);
      return type.cast(found.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name + " is missing from this build", e);
    }
  }

  @Override
  public K take(long work) {
    K kernel = compiled;
    if (kernel != null) {
      return kernel;
    }
    if (untilRehearsal.addAndGet(-work) < 0 && stage.tryLock()) {
      try {
        rehearse();
      } finally {
        stage.unlock();
      }
    }
    return plain;
  }

  /** Waiting also spares the compiler the plain kernel, and its callers a second compilation. */
  @Override
  public void expect(long work) {
    if (work <= patience || compiled != null) {
      return;
    }
    stage.lock();
    try {
      for (; compiled == null && naps < MOST_NAPS; naps++) {
        rehearse();
        LockSupport.parkNanos(NAP_NANOS);
      }
    } finally {
      stage.unlock();
    }
  }

  private void rehearse() {
    if (understudy == null) {
      K kernel = load(type, twinName);
      understudy = new Understudy<>(kernel, script.apply(kernel), Jvm.allocationMeter());
    }
    long before = understudy.allocated().getAsLong();
    for (int run = 0; run < RUNS; run++) {
      understudy.rehearsal().run();
    }
    if (understudy.allocated().getAsLong() == before) {
      compiled = understudy.kernel();
    }
    untilRehearsal.set(++rehearsals * PAUSE);
  }
}
