import io.smal.spark.LoopbackCluster;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/** Two executor processes, so that this JVM is the driver alone, and what work on them costs. */
final class Cluster implements AutoCloseable {
  /** A result, with the jobs that Spark ran for it and the bytes that tasks sent to the driver. */
  record Run<T>(T result, double seconds, long jobs, long resultBytes) {}

  private static final int EXECUTORS = 2;

  final SparkSession spark;
  private final SparkContext context;
  private final List<Process> executors = new ArrayList<>();

  Cluster(Path folder) throws IOException {
    spark =
        SparkSession.builder()
            .master(LoopbackCluster.MASTER)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            // Spark's history of jobs would otherwise grow on the driver from one fit to the next.
            .config("spark.ui.retainedJobs", 10)
            .config("spark.ui.retainedStages", 10)
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate();
    context = spark.sparkContext();
    for (int number = 0; number < EXECUTORS; number++) {
      executors.add(LoopbackCluster.startExecutor(context, number, folder, "-Xmx3g"));
    }
  }

  void awaitExecutors() throws InterruptedException {
    while (context.getExecutorIds().size() < EXECUTORS) {
      if (!executors.stream().allMatch(Process::isAlive)) {
        throw new IllegalStateException("an executor did not start: see spark/target/bench");
      }
      Thread.sleep(100);
    }
  }

  <T> Run<T> measure(Supplier<T> work) {
    AtomicLong jobs = new AtomicLong();
    AtomicLong bytes = new AtomicLong();
    AtomicLong nanoseconds = new AtomicLong();
    SparkListener counter =
        new SparkListener() {
          @Override
          public void onJobEnd(SparkListenerJobEnd event) {
            jobs.incrementAndGet();
          }

          @Override
          public void onTaskEnd(SparkListenerTaskEnd event) {
            bytes.addAndGet(event.taskMetrics().resultSize());
          }
        };
    T result =
        listening(
            counter,
            () -> {
              long start = System.nanoTime();
              T done = work.get();
              nanoseconds.set(System.nanoTime() - start);
              return done;
            });
    return new Run<>(result, nanoseconds.get() / 1e9, jobs.get(), bytes.get());
  }

  /** Returns the most live heap, from a full collection after each task. That spoils timings. */
  long peakDriverBytes(Supplier<?> work) {
    AtomicLong peak = new AtomicLong();
    listening(
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd event) {
            System.gc();
            long live = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            peak.accumulateAndGet(live, Math::max);
          }
        },
        work);
    return peak.get();
  }

  private <T> T listening(SparkListener listener, Supplier<T> work) {
    drainEvents();
    context.addSparkListener(listener);
    T result = work.get();
    drainEvents();
    context.removeSparkListener(listener);
    return result;
  }

  private void drainEvents() {
    try {
      context.listenerBus().waitUntilEmpty(120_000);
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    spark.stop();
    executors.forEach(Process::destroyForcibly);
  }
}
