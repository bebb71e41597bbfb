package io.smal.internal.simd;

/**
 * Inner products over a range of whole vectors. Each leaves one vector in {@code parts}, whose
 * lanes add up to it. The last row and the last column are repeated, to fill a group or a tile.
 */
interface DotKernel {
  /** With {@link Kernels#GROUP} rows, the sums and operands of a tile fill AVX2's registers. */
  int TILE_COLUMNS = 3;

  /** Leaves {@code a . b} in vector 0. The even and the odd vectors are summed apart. */
  void dot(double[] a, double[] b, int to, double[] parts);

  /** Leaves {@code a[i + r] . v} in vector r, for a group of rows. */
  void dots(double[][] a, int i, int iLast, double[] v, int to, double[] parts);

  /** Leaves {@code a[i + r] . b[k + c]} in vector {@code r * TILE_COLUMNS + c}. */
  void tile(
      double[][] a,
      int i,
      int iLast,
      double[][] b,
      int k,
      int kLast,
      int from,
      int to,
      double[] parts);
}
