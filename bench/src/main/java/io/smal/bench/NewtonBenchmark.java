package io.smal.bench;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The two kernels of a Newton step, on the matrix of fused-tall. */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class NewtonBenchmark extends Defaults {
  private Backend engine;
  private Products products;
  private double[] weights;
  private int[] columns;
  private double[][] gram;
  private double[][] factor;

  @Setup
  public void load() {
    Matrix matrix = Workload.FUSED_TALL.generate(scale).data().features();
    engine = Gradient.open(backend, THREADS, matrix);
    products = engine.load(matrix);
    weights = new double[matrix.rows()];
    Arrays.fill(weights, 1);
    columns = IntStream.range(0, matrix.columns()).toArray();
    gram = new double[columns.length][columns.length];
    factor = new double[columns.length][columns.length];
    gram();
  }

  @Benchmark
  public double[][] gram() {
    products.gram(weights, columns, new double[columns.length], gram, new double[columns.length]);
    return gram;
  }

  @Benchmark
  public double[][] cholesky() {
    for (int k = 0; k < gram.length; k++) {
      System.arraycopy(gram[k], 0, factor[k], 0, k + 1);
    }
    if (!engine.factor(factor)) {
      throw new IllegalStateException("the Gram matrix is singular");
    }
    return factor;
  }

  @TearDown
  public void release() {
    products.close();
    engine.close();
  }
}
