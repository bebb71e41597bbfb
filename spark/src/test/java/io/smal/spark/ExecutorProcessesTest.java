package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ExecutorProcessesTest {
  private static final int FATAL_JOB = 5;

  private final List<Process> executors = new ArrayList<>();

  /** Kryo carries the answers and broadcasts here, and Java serialisation in the other tests. */
  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void twoProcessesShareAFitAndOneFinishesIt(@TempDir Path folder) throws Exception {
    Sessions.stop();
    SparkSession spark =
        Sessions.builder(LoopbackCluster.MASTER)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate();
    SparkContext context = spark.sparkContext();
    CountDownLatch registered = new CountDownLatch(2);
    Set<String> workers = ConcurrentHashMap.newKeySet();
    context.addSparkListener(
        new SparkListener() {
          @Override
          public void onExecutorAdded(SparkListenerExecutorAdded event) {
            registered.countDown();
          }

          @Override
          public void onTaskEnd(SparkListenerTaskEnd event) {
            if (event.taskInfo().successful()
                && event.taskMetrics().inputMetrics().bytesRead() > 0) {
              workers.add(event.taskInfo().executorId());
            }
          }

          @Override
          public void onJobEnd(SparkListenerJobEnd event) {
            if (event.jobId() == FATAL_JOB) {
              executors.get(0).destroyForcibly();
            }
          }
        });
    for (int number = 0; number < 2; number++) {
      executors.add(
          LoopbackCluster.startExecutor(context, number, folder, "-XX:TieredStopAtLevel=1"));
    }
    assertThat(registered.await(5, TimeUnit.MINUTES)).as("both executors register").isTrue();

    // With six partitions or more, the sums pass through a middle level of the tree.
    Sample sample = Sample.numbers(400, 6, 1);
    Dataset<Row> data = sample.frame(spark).union(sample.frame(spark));
    SmalRegressionModel model =
        new SmalRegressor().setWeightCol("w").setLoss("quantile:0.3").setBudget("l1", 1).fit(data);

    assertThat(workers).containsExactlyInAnyOrder("0", "1");
    assertThat(model.jobs()).isGreaterThan(2 * FATAL_JOB);
    assertThat(executors.get(0).isAlive()).isFalse();
    Sample.assertSameOptimum(
        model,
        Regression.of(Loss.quantile(0.3))
            .budget(Measure.l1(), 1)
            .solver(Sample.EXACT)
            .fit(sample.local()));
  }

  @AfterEach
  void stop() throws InterruptedException {
    Sessions.stop();
    for (Process executor : executors) {
      executor.destroyForcibly().waitFor();
    }
  }
}
