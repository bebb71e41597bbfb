package io.smal.cli.terminal;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.NeymanPearson;
import io.smal.model.Regression;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Readies the JVM on a spare core while a large input is read. It has the vector kernels compiled,
 * and then solves toy problems, which are small so that it can stop at once.
 */
public final class WarmUp implements AutoCloseable {
  private static final long FEWEST_BYTES = 100_000_000;
  private static final int MOST_ROUNDS = 30;

  /** A later command in the same JVM finds it warmed by the first. */
  private static final AtomicBoolean BEGUN = new AtomicBoolean();

  private volatile boolean stopped;

  void startIfLarge(List<Path> inputs) {
    long bytes = inputs.stream().mapToLong(input -> input.toFile().length()).sum();
    boolean spareCore = Runtime.getRuntime().availableProcessors() > 1;
    if (bytes >= FEWEST_BYTES && spareCore && !BEGUN.getAndSet(true)) {
      Thread thread = new Thread(() -> run(MOST_ROUNDS), "smal-warm-up");
      thread.setDaemon(true);
      // The real work will meet any lack of memory too, and can say more about it.
      thread.setUncaughtExceptionHandler((ended, failure) -> {});
      thread.start();
    }
  }

  /** Returns how many of the rounds were begun. */
  public int run(int rounds) {
    Solver solver = Solver.defaults().withThreads(1).withCancellation(() -> stopped);
    solver.warmUp();
    DataSet wide = toy(64, 600, false);
    DataSet tall = toy(500, 150, true);
    Regression squared = Regression.of(Loss.squared()).solver(solver);
    List<Runnable> fits =
        List.of(
            () -> squared.budget(Measure.l1(), 40).budget(Measure.totalVariation(), 4).fit(wide),
            () -> squared.penalty(Measure.l1(), 0.01).fit(wide),
            () ->
                Regression.of(Loss.logistic())
                    .penalty(Measure.l1(), 0.002)
                    .solver(solver)
                    .fit(tall),
            () ->
                NeymanPearson.protecting("0", 0.3)
                    .budget(Measure.l1(), 4)
                    .solver(solver)
                    .fit(tall));
    int solved = 0;
    for (; !stopped && solved < rounds; solved++) {
      // Even a cancelled fit takes a while, and a core that the real one needs.
      fits.stream().takeWhile(fit -> !stopped).forEach(Runnable::run);
    }
    return solved;
  }

  private static DataSet toy(int rows, int columns, boolean classes) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] features = new double[rows][columns];
    double[] response = new double[rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        features[i][j] = random.nextDouble() - 0.5;
        response[i] += j < columns / 40 ? features[i][j] : 0;
      }
      response[i] = classes ? Math.max(0, Math.signum(response[i])) : response[i];
    }
    return DataSet.of(features, response);
  }

  @Override
  public void close() {
    stopped = true;
  }
}
