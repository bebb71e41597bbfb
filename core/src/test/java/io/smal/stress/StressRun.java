package io.smal.stress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * Runs the seeds that system properties choose, on every core.
 *
 * <ul>
 *   <li>{@code smal.stress}: the number of problems, 400 by default
 *   <li>{@code smal.stress.family}: the only {@link Family} to draw them from
 *   <li>{@code smal.stress.seed}: the only seed to run in each family
 *   <li>{@code smal.stress.examples}: the seeds to describe of each failure, 3 by default
 * </ul>
 */
public final class StressRun {
  /** Constant columns, a lone feasible point, many bounds that bind, and tiny gradients. */
  private static final int[] AWKWARD_MILD_SEEDS = {774, 776, 1095, 2226};

  private StressRun() {}

  /** Prints the report, and needs no test library. */
  public static void main(String[] arguments) throws InterruptedException, ExecutionException {
    System.out.print(run());
  }

  public static Report run() throws InterruptedException, ExecutionException {
    List<Family> families = families();
    int shares = families.stream().mapToInt(family -> family.share).sum();
    double perShare = (double) Integer.getInteger("smal.stress", 400) / shares;
    List<Callable<Trial>> tasks = new ArrayList<>();
    for (Family family : families) {
      seeds(family, (int) Math.ceil(perShare * family.share - 1e-9))
          .forEach(seed -> tasks.add(() -> Trial.run(family, seed)));
    }
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<Trial> trials = new ArrayList<>();
      for (Future<Trial> trial : pool.invokeAll(tasks)) {
        trials.add(trial.get());
      }
      return new Report(trials, Integer.getInteger("smal.stress.examples", 3));
    } finally {
      pool.shutdownNow();
    }
  }

  private static List<Family> families() {
    String name = System.getProperty("smal.stress.family");
    return name == null
        ? List.of(Family.values())
        : List.of(Family.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')));
  }

  private static IntStream seeds(Family family, int count) {
    Integer only = Integer.getInteger("smal.stress.seed");
    if (only != null) {
      return IntStream.of(only);
    }
    IntStream awkward =
        Arrays.stream(AWKWARD_MILD_SEEDS).filter(seed -> family == Family.MILD && seed >= count);
    return IntStream.concat(IntStream.range(0, count), awkward);
  }
}
