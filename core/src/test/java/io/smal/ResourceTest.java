package io.smal;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.matrix.Matrix;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Solves share nothing that changes, and leave nothing behind. */
class ResourceTest {
  private static final Solver SOLVER = Solver.defaults();

  @Test
  void solvesOnSeveralThreadsRepeatTheirLoneResultsBitForBit() throws Exception {
    List<Problem> problems = new ArrayList<>();
    Known.catalogue().forEach(known -> problems.add(known.problem()));
    problems.add(Sample.of(40, 300, 8).fused());
    Callable<List<double[]>> solveAll =
        () -> problems.stream().map(problem -> SOLVER.solve(problem).point()).toList();
    List<double[]> alone = solveAll.call();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      for (Future<List<double[]>> together :
          pool.invokeAll(List.of(solveAll, solveAll, solveAll, solveAll))) {
        assertThat(together.get()).containsExactlyElementsOf(alone);
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aThousandSolvesKeepNoThreadAndNoMemory() {
    SOLVER.solve(Sample.of(100, 8, 0).fused());
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    long before = liveBytes();
    for (int seed = 0; seed < 1000; seed++) {
      assertThat(SOLVER.solve(Sample.of(100, 8, seed).fused()).status()).isEqualTo(Status.OPTIMAL);
    }
    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(threads);
    // The matrices alone come to 8 MB.
    assertThat(liveBytes() - before).isLessThan(1_000_000);
  }

  @Test
  void neitherASolutionNorAClosedSessionHoldsTheData() {
    Session session = SOLVER.openSession();
    List<WeakReference<Matrix>> data = new ArrayList<>();
    Solution solution = session.solve(problemOnFreshData(data));
    session.close();
    System.gc();
    assertThat(data.get(0).get()).isNull();
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    // This use keeps the session reachable through the collection.
    session.close();
  }

  private static Problem problemOnFreshData(List<WeakReference<Matrix>> data) {
    Sample sample = Sample.of(30, 5, data.size());
    Matrix matrix = Matrix.of(sample.features());
    data.add(new WeakReference<>(matrix));
    return sample.fused(Functions.squaredError(matrix, sample.response()));
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
