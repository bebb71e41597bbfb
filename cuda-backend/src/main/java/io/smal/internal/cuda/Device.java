package io.smal.internal.cuda;

import io.smal.internal.cuda.Kernels.Grid;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** One card, ready for work. Closing it releases all that was made on it. */
final class Device implements AutoCloseable {
  private final Driver driver;
  final Tuning tuning;
  final Blas blas;
  final Kernels kernels;
  final Transfers transfers;

  /** The threads in every block. */
  final int threads;

  private final int mostBlocks;
  private final Deque<Runnable> releases;
  private final Set<Memory> memories = new HashSet<>();

  static Device open(int number, Tuning tuning) {
    return open(new Context(number), tuning);
  }

  /** Takes over the driver. */
  static Device open(Driver driver, Tuning tuning) {
    Deque<Runnable> releases = new ArrayDeque<>();
    releases.push(driver::close);
    try {
      return new Device(driver, tuning, releases);
    } catch (RuntimeException | Error e) {
      releases.forEach(Runnable::run);
      throw e;
    }
  }

  private Device(Driver driver, Tuning tuning, Deque<Runnable> releases) {
    this.driver = driver;
    this.tuning = tuning;
    this.releases = releases;
    byte[] image = driver.prepare();
    blas = new Blas(driver);
    releases.push(blas::close);
    CUmodule module = new CUmodule();
    driver.call("cuModuleLoadData", () -> JCudaDriver.cuModuleLoadData(module, image));
    releases.push(() -> driver.release("cuModuleUnload", () -> JCudaDriver.cuModuleUnload(module)));
    threads = Math.min(tuning.threads(), driver.mostThreadsPerBlock());
    mostBlocks = tuning.blocksPerProcessor() * driver.multiprocessors();
    kernels = Launcher.of(driver, module, threads);
    transfers = new Transfers(driver, tuning.transferBytes());
    releases.push(transfers::close);
  }

  /** Returns memory that the caller closes, or else this device does. */
  Memory memory() {
    Memory memory = new Memory(driver, transfers, memories::remove);
    memories.add(memory);
    return memory;
  }

  /** Builds something that owns its memory, which is freed at once if the building fails. */
  <T> T build(Function<Memory, T> builder) {
    Memory memory = memory();
    try {
      return builder.apply(memory);
    } catch (RuntimeException | Error e) {
      memory.close();
      throw e;
    }
  }

  /** Returns a grid with a thread for each item, or as many as keep the card busy. */
  Grid across(long items) {
    return new Grid((int) Math.max(1, Math.min(mostBlocks, (items + threads - 1) / threads)), 1);
  }

  /** Returns a grid with a block for each item, within the same limit. */
  Grid blockEach(long items) {
    return across(items * threads);
  }

  /** Returns how many threads keep the card busy. */
  long busyThreads() {
    return (long) mostBlocks * threads;
  }

  /** Returns the size of a team for sums of this length: a power of two, with a few terms each. */
  long lanes(long length) {
    return Math.min(threads, Long.highestOneBit(Math.max(1, length / 2)));
  }

  @Override
  public void close() {
    List.copyOf(memories).forEach(Memory::close);
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
