package io.smal.internal.simd;

/** The inner loop of {@code M' U}: a sum of outer products, on rows that are read in place. */
interface OuterKernel {
  /**
   * For each of {@link Kernels#GROUP} vectors v, and each r below {@link Strips#HEIGHT}, adds
   * {@code factors[i GROUP + v] rows[i][column + r]} to {@code sums[at + v HEIGHT + r]}, for each i
   * below the count in turn.
   */
  void add(double[][] rows, int count, int column, double[] factors, double[] sums, int at);
}
