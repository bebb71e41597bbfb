package io.smal.internal.simd;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.VectorKernels;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Every operation of a backend on seeded inputs, for comparing bits. */
final class Workload {
  /** The vectors in a block: a ragged number of groups, which threads divide unequally. */
  private static final int WIDTH = 17;

  private Workload() {}

  static double[][] products(Backend backend, Matrix matrix) {
    int rows = matrix.rows();
    int columns = matrix.columns();
    Random random = new Random(1);
    double[] x = random.doubles(columns, -1, 1).toArray();
    double[] weights = random.doubles(rows, -0.1, 1).map(w -> Math.max(w, 0)).toArray();
    double[][] byRow = new double[3][rows];
    double[][] byColumn = new double[5][columns];
    int[] chosen = IntStream.range(0, Math.min(columns, 420)).toArray();
    double[][] lower = new double[chosen.length][];
    Arrays.setAll(lower, a -> new double[a + 1]);
    Products.RowMap map =
        (from, to) -> {
          for (int i = from; i < to; i++) {
            byRow[2][i] = weights[i] * byRow[1][i];
          }
        };
    double[][] blockByRow = new double[WIDTH][rows];
    double[][] blockByColumn = new double[WIDTH][columns];
    try (Products products = backend.load(matrix)) {
      products.multiply(x, byRow[0]);
      products.multiplyTransposed(weights, byColumn[0]);
      products.sweep(x, byRow[1], map, byRow[2], byColumn[1]);
      products.moments(weights, x, byColumn[2], byColumn[3]);
      products.gram(weights, chosen, x, lower, byColumn[4]);
      products.multiplyBlock(block(random, columns), blockByRow);
      products.multiplyTransposedBlock(block(random, rows), blockByColumn);
    }
    List<double[]> all = new ArrayList<>(List.of(byRow));
    all.addAll(List.of(byColumn));
    all.addAll(List.of(blockByRow));
    all.addAll(List.of(blockByColumn));
    all.addAll(List.of(lower));
    return all.toArray(double[][]::new);
  }

  private static double[][] block(Random random, int length) {
    double[][] block = new double[WIDTH][];
    Arrays.setAll(block, k -> random.doubles(length, -1, 1).toArray());
    return block;
  }

  static double[][] vectors(Backend backend, int length) {
    Random random = new Random(length);
    double[][] a = new double[7][];
    Arrays.setAll(a, k -> random.doubles(length, -1, 1).toArray());
    double[][] out = new double[a.length + 2][a.length + length];
    VectorKernels vectors = backend.vectors();
    vectors.innerProducts(a, 0, a.length, a, 0, a.length, length, out);
    vectors.dots(a, 0, a.length, a[0], length, out[a.length]);
    vectors.combine(a, 0, a.length, out[0], length, out[a.length + 1]);
    out[0][a.length] = vectors.dot(a[0], a[1], length);
    return out;
  }

  static double[][] factor(Backend backend, int order) {
    Random random = new Random(order);
    double[][] lower = new double[order][];
    for (int i = 0; i < order; i++) {
      lower[i] = random.doubles(i + 1, -1, 1).toArray();
      lower[i][i] = order;
    }
    if (!backend.factor(lower)) {
      throw new AssertionError("a diagonally dominant matrix was refused");
    }
    return lower;
  }

  /** Returns the backend's own kernels, having offered them work until the vector ones answer. */
  static Kernels compiledKernels() {
    assumeTrue(Jvm.hasFusedMultiplyAdd(), "this processor has no fused multiply-add");
    Kernels kernels = Kernels.best();
    awaitTwin(kernels.doubleRows(), "VectorDoubleRows");
    awaitTwin(kernels.floatRows(), "VectorFloatRows");
    awaitTwin(kernels.tiles(), "VectorTile");
    awaitTwin(kernels.dots(), "VectorDots");
    awaitTwin(kernels.outers(), "VectorOuter");
    return kernels;
  }

  private static void awaitTwin(KernelSupply<?> supply, String name) {
    for (int attempt = 0; attempt < 20_000; attempt++) {
      if (supply.take(Integer.MAX_VALUE).getClass().getSimpleName().equals(name)) {
        return;
      }
      LockSupport.parkNanos(1_000_000);
    }
    throw new AssertionError("C2 never compiled " + name + " free of allocation");
  }
}
