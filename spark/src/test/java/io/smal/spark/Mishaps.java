package io.smal.spark;

import java.util.function.Consumer;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.util.TaskCompletionListener;
import scala.jdk.javaapi.CollectionConverters;

/** Lets a test act at the start of each task of the local session. */
public final class Mishaps implements SparkPlugin {
  private static volatile Consumer<TaskContext> action = task -> {};

  /** Runs the work with an action in force. */
  public static void during(Consumer<TaskContext> atTaskStart, Runnable work) {
    action = atTaskStart;
    try {
      work.run();
    } finally {
      action = task -> {};
    }
  }

  /** Drops the cached blocks of a task's partition, and returns how many there were. */
  public static int dropBlocks(TaskContext task) {
    BlockManager manager = SparkEnv.get().blockManager();
    var cached =
        CollectionConverters.asJava(
            manager.getMatchingBlockIds(
                id -> id instanceof RDDBlockId block && block.splitIndex() == task.partitionId()));
    cached.forEach(id -> manager.removeBlock(id, true));
    return cached.size();
  }

  /** Fails a task once it has done its work, so that its retry finds the block changed. */
  public static void loseResult(TaskContext task) {
    task.addTaskCompletionListener(
        (TaskCompletionListener)
            done -> {
              throw new IllegalStateException("a planned failure");
            });
  }

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void onTaskStart() {
        action.accept(TaskContext.get());
      }
    };
  }
}
