package io.smal.bench;

import io.smal.Solver;
import io.smal.Status;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Whole solves to a certified 1e-6. */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class SolveBenchmark extends Defaults {
  @Param({"fused-1k", "fused-5k", "fused-wide", "fused-tall", "lasso-wide", "np-5k"})
  public String workload;

  private Instance instance;

  @Setup
  public void generate() {
    instance = Workload.named(workload).generate(scale);
  }

  @Benchmark
  public double solve() {
    Answer answer = instance.solve(Solver.defaults().withBackend(backend));
    if (answer.status() != Status.OPTIMAL) {
      throw new IllegalStateException(workload + " ended as " + answer.status());
    }
    return answer.objective();
  }
}
