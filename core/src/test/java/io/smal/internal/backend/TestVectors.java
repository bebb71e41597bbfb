package io.smal.internal.backend;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The seeded inputs of the backends' contract, and its outputs, which start as NaN. */
final class TestVectors {
  /** The NaN entries at the end of an array that is indexed by column. */
  static final int SPARE = 3;

  private TestVectors() {}

  static double[][] block(int width, IntFunction<double[]> vector) {
    return IntStream.range(0, width).mapToObj(vector).toArray(double[][]::new);
  }

  /** Returns a vector that is zero but at the multiples of the stride, or everywhere for 0. */
  static double[] thinned(int length, int stride, int seed) {
    double[] values = normal(length, seed);
    Arrays.setAll(values, j -> stride > 0 && j % stride == 0 ? values[j] : 0);
    return values;
  }

  /** All positive, mostly zero, and all zero. */
  static List<double[]> weightings(int rows) {
    Random random = new Random(rows);
    return List.of(
        random.doubles(rows, 0.1, 2).toArray(),
        random.doubles(rows, -2, 1).map(w -> Math.max(w, 0)).toArray(),
        new double[rows]);
  }

  /** Some columns, all of them (or the first 1,100), and none. */
  static List<int[]> selections(int columns) {
    Random random = new Random(columns);
    return List.of(
        IntStream.range(0, columns).filter(j -> random.nextInt(3 + columns / 300) == 0).toArray(),
        IntStream.range(0, Math.min(columns, 1100)).toArray(),
        new int[0]);
  }

  static double[][] dirtyTriangle(int order, boolean ragged) {
    double[][] lower = new double[order][];
    Arrays.setAll(lower, i -> dirty(ragged ? i + 1 : order + SPARE));
    return lower;
  }

  static double[] normal(int length, int seed) {
    Random random = new Random(seed);
    return IntStream.range(0, length).mapToDouble(k -> random.nextGaussian()).toArray();
  }

  static double[] spared(double[] values) {
    double[] longer = dirty(values.length + SPARE);
    System.arraycopy(values, 0, longer, 0, values.length);
    return longer;
  }

  static double[] dirty(int length) {
    double[] values = new double[length];
    Arrays.fill(values, Double.NaN);
    return values;
  }
}
