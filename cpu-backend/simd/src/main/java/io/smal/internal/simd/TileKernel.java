package io.smal.internal.simd;

/** The inner loop of Gram products and factorisations, on {@link Strips}. */
interface TileKernel {
  /**
   * For each column j in [left, right) and each row r, adds {@code sign * sum a(j mod HEIGHT, k)
   * b(r, k)} over k in [from, to) to {@code c(r, j)}. The columns lie in one strip. They start a
   * {@link Kernels#GROUP}, and the last group is completed.
   */
  void tile(double[] a, double[] b, int from, int to, double sign, double[] c, int left, int right);
}
