package io.smal.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The passes over a matrix that every step makes. */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class KernelBenchmark extends Defaults {
  @Param public Storage storage;

  private Gradient gradient;

  @Setup
  public void load() {
    gradient = new Gradient(backend, THREADS, storage.generate(scale));
  }

  @Benchmark
  public double[] gradient() {
    return gradient.compute();
  }

  @Benchmark
  public double[] multiply() {
    return gradient.multiply();
  }

  @Benchmark
  public double[] multiplyTransposed() {
    return gradient.multiplyTransposed();
  }

  @TearDown
  public void release() {
    gradient.close();
  }
}
