package io.smal.internal.simd;

/** The inner loop of Gram products and factorisations, on {@link Strips}. */
interface TileKernel {
  /**
   * For each of the {@link Kernels#GROUP} columns j from {@code column}, and each row r, adds
   * {@code sign * sum a(j mod HEIGHT, k) b(r, k)} over k in [from, to) to {@code c(r, j)}.
   */
  void tile(double[] a, double[] b, int from, int to, double sign, double[] c, int column);
}
