package io.smal.internal.simd;

/** The columns on which a block of coefficients is not all zero. Along a path they are few. */
final class Support {
  private Support() {}

  /** Returns them in increasing order. */
  static int[] of(double[][] x, int columns) {
    double[] sizes = new double[columns];
    for (double[] vector : x) {
      addSizes(vector, sizes);
    }
    return ShardedProducts.nonzero(sizes, 0, columns);
  }

  private static void addSizes(double[] vector, double[] sizes) {
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] += Math.abs(vector[j]);
    }
  }
}
