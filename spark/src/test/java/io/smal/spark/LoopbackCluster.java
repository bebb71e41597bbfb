package io.smal.spark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.CoarseGrainedExecutorBackend;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;

/**
 * A cluster whose executors are processes that a test starts and ends. Unlike Spark's {@code
 * local-cluster}, it needs no installed Spark and serves no web pages.
 */
public final class LoopbackCluster implements ExternalClusterManager {
  public static final String MASTER = "loopback";

  /** Starts an executor with one core, in a JVM with this one's options and class path. */
  public static Process startExecutor(
      SparkContext context, int number, Path folder, String... moreOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of(moreOptions));
    command.addAll(
        List.of(
            "-Djava.io.tmpdir=" + folder,
            CoarseGrainedExecutorBackend.class.getName(),
            "--driver-url",
            "spark://CoarseGrainedScheduler@127.0.0.1:" + context.env().rpcEnv().address().port(),
            "--hostname",
            "127.0.0.1",
            "--executor-id",
            Integer.toString(number),
            "--cores",
            "1",
            "--app-id",
            context.applicationId()));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("executor-" + number + ".log").toFile())
        .start();
  }

  @Override
  public boolean canCreate(String master) {
    return master.equals(MASTER);
  }

  @Override
  public TaskScheduler createTaskScheduler(SparkContext context, String master) {
    return new TaskSchedulerImpl(context);
  }

  @Override
  public SchedulerBackend createSchedulerBackend(
      SparkContext context, String master, TaskScheduler scheduler) {
    return new CoarseGrainedSchedulerBackend((TaskSchedulerImpl) scheduler, context.env().rpcEnv());
  }

  @Override
  public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
    ((TaskSchedulerImpl) scheduler).initialize(backend);
  }
}
