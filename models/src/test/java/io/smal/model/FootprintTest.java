package io.smal.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.matrix.SparseMatrix;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No model may copy the data or make it dense. The solver here runs on the calling thread. */
class FootprintTest {
  private static final Solver SERIAL = Solver.defaults().withThreads(1).withTolerance(1e-3);

  private static long bytesAllocatedBy(Runnable work) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    work.run();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void allFoldsTogetherAllocateLessThanOneCopy() {
    DataSet data = Samples.linear(1, 3000, 3000);
    Regression regression = Regression.of(Loss.squared()).standardize().solver(SERIAL);
    CrossValidation search =
        CrossValidation.of(regression, Sweep.penalty(Measure.l1()).values(0.5)).folds(3);
    assertThat(
            bytesAllocatedBy(
                () -> assertThat(search.fit(data).best().model().support()).containsExactly(0, 1)))
        .isBetween(1L, Double.BYTES * data.features().entries());
  }

  @Test
  void kernelsReadTheRowsInPlace() {
    DataSet data = Samples.twoClasses(2, 60, 100_000);
    MultipleKernel learner = MultipleKernel.of(Kernel.rbf(1e-5)).solver(SERIAL);
    assertThat(
            bytesAllocatedBy(
                () -> assertThat(learner.fit(data).expansion().vectors().size()).isEqualTo(60)))
        .isBetween(1L, Double.BYTES * data.features().entries());
  }

  /** Dense, these rows would take 400 GB. */
  @Test
  void aMillionSparseColumnsStaySparse() {
    int rows = 50_000;
    int[] indices = new int[2 * rows];
    double[] values = new Random(3).doubles(indices.length).toArray();
    Arrays.setAll(indices, k -> k % 2 == 0 ? 0 : 10 * k);
    int[] starts = IntStream.rangeClosed(0, rows).map(i -> 2 * i).toArray();
    double[] response = IntStream.range(0, rows).mapToDouble(i -> 3 * values[2 * i]).toArray();
    DataSet data = DataSet.of(SparseMatrix.of(1_000_000, starts, indices, values), response);
    LinearModel model =
        Regression.of(Loss.squared())
            .standardize()
            .penalty(Measure.l1(), 0.1)
            .solver(SERIAL)
            .fit(data);
    assertThat(model.nonzeros()).containsOnlyKeys("x0");
    assertThat(model.predict(data).metric(Metric.R2)).isGreaterThan(0.98);
  }
}
