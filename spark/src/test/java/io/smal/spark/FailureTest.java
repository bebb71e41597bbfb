package io.smal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;

/** The quantile loss has a centre on every row, which is what a lost block takes with it. */
class FailureTest {
  private static final int LARGEST_PARTITION = 2;
  private static final Sample SAMPLE = Sample.numbers(400, 6, 1);

  private static SmalRegressor estimator() {
    return new SmalRegressor().setWeightCol("w").setLoss("quantile:0.7").setPenalty("l1", 0.02);
  }

  private static LinearModel reference() {
    return Regression.of(Loss.quantile(0.7))
        .penalty(Measure.l1(), 0.02)
        .solver(Sample.EXACT)
        .fit(SAMPLE.local());
  }

  @Test
  void tasksAndBlocksAreLostInMidSolve() {
    AtomicInteger tasks = new AtomicInteger();
    AtomicInteger retries = new AtomicInteger();
    AtomicInteger dropped = new AtomicInteger();
    Mishaps.during(
        task -> {
          if (task.attemptNumber() > 0) {
            retries.incrementAndGet();
          } else if (task.partitionId() == LARGEST_PARTITION) {
            switch (tasks.incrementAndGet() % 3) {
              case 2 -> Mishaps.loseResult(task);
              case 0 -> dropped.addAndGet(Mishaps.dropBlocks(task));
              default -> {}
            }
          }
        },
        () -> Sample.assertSameOptimum(estimator().fit(SAMPLE.frame()), reference()));
    assertThat(retries).hasValueGreaterThan(2);
    assertThat(dropped).hasValueGreaterThan(2);
  }

  @Test
  void blocksOnDiskRememberNothingBetweenJobs() {
    Sample.assertSameOptimum(
        estimator().setIntermediateStorageLevel("DISK_ONLY").fit(SAMPLE.frame()), reference());
  }

  @Test
  void rowsThatChangeWhenComputedAgainEndTheFit() {
    UDF0<Long> ofTask = () -> TaskContext.get().taskAttemptId() + 1;
    Dataset<Row> shifting =
        SAMPLE
            .frame()
            .withColumn(
                "w", functions.udf(ofTask, DataTypes.LongType).asNondeterministic().apply());
    Mishaps.during(
        Mishaps::dropBlocks,
        () ->
            assertThatIllegalStateException()
                .isThrownBy(() -> estimator().fit(shifting))
                .withMessageContaining("gave different rows"));
    assertThat(Sessions.local().sparkContext().getPersistentRDDs().size()).isZero();
  }
}
