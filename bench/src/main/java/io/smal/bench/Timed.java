package io.smal.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** The result of a task's last run, and its median time in a warm JVM. */
record Timed<T>(T result, double seconds) {
  /** A first run this slow owes little of its time to the JIT compiler, and is not repeated. */
  private static final double SLOW_SECONDS = 20;

  /** One run neither warms a JVM nor gives a median. */
  private static final int FEWEST_RUNS = 3;

  /** Repeats the task for the given time to warm up, and for as long again to measure it. */
  static <T> Timed<T> of(Supplier<T> task, double seconds) {
    return selfTimed(() -> once(task), seconds);
  }

  /** As {@link #of}, for a task that says how much of its time counts. */
  static <T> Timed<T> selfTimed(Supplier<Timed<T>> task, double seconds) {
    Timed<T> warmUp = repeat(task, seconds);
    return warmUp.seconds > SLOW_SECONDS ? warmUp : repeat(task, seconds);
  }

  private static <T> Timed<T> once(Supplier<T> task) {
    long start = System.nanoTime();
    T result = task.get();
    return new Timed<>(result, (System.nanoTime() - start) / 1e9);
  }

  private static <T> Timed<T> repeat(Supplier<Timed<T>> task, double seconds) {
    List<Double> times = new ArrayList<>();
    double spent = 0;
    T result;
    do {
      Timed<Timed<T>> run = once(task);
      result = run.result.result;
      times.add(run.result.seconds);
      spent += run.seconds;
    } while (spent < seconds
        || (seconds > 0 && times.size() < FEWEST_RUNS && times.get(0) <= SLOW_SECONDS));
    times.sort(Comparator.naturalOrder());
    return new Timed<>(result, times.get(times.size() / 2));
  }
}
