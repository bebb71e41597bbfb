package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Kernels.fma;

/** The inner products without vectors. Each lane is summed in their order, to the same bits. */
final class PlainDots implements DotKernel {
  @Override
  public void dot(double[] a, double[] b, int to, double[] parts) {
    for (int lane = 0; lane < LANES; lane++) {
      double even = 0;
      double odd = 0;
      int j = lane;
      for (; j < to - LANES; j += 2 * LANES) {
        even = fma(a[j], b[j], even);
        odd = fma(a[j + LANES], b[j + LANES], odd);
      }
      parts[lane] = (j < to ? fma(a[j], b[j], even) : even) + odd;
    }
  }

  @Override
  public void dots(double[][] a, int i, int iLast, double[] v, int to, double[] parts) {
    column(a, i, iLast, v, 0, to, parts, 0, LANES);
  }

  @Override
  public void tile(
      double[][] a,
      int i,
      int iLast,
      double[][] b,
      int k,
      int kLast,
      int from,
      int to,
      double[] parts) {
    for (int c = 0; c < TILE_COLUMNS; c++) {
      column(
          a, i, iLast, b[Math.min(k + c, kLast)], from, to, parts, c * LANES, TILE_COLUMNS * LANES);
    }
  }

  private static void column(
      double[][] a,
      int i,
      int iLast,
      double[] v,
      int from,
      int to,
      double[] parts,
      int at,
      int stride) {
    double[] a0 = a[i];
    double[] a1 = a[Math.min(i + 1, iLast)];
    double[] a2 = a[Math.min(i + 2, iLast)];
    double[] a3 = a[Math.min(i + 3, iLast)];
    for (int lane = 0; lane < LANES; lane++) {
      double sum0 = 0;
      double sum1 = 0;
      double sum2 = 0;
      double sum3 = 0;
      for (int j = from + lane; j < to; j += LANES) {
        sum0 = fma(a0[j], v[j], sum0);
        sum1 = fma(a1[j], v[j], sum1);
        sum2 = fma(a2[j], v[j], sum2);
        sum3 = fma(a3[j], v[j], sum3);
      }
      parts[at + lane] = sum0;
      parts[at + stride + lane] = sum1;
      parts[at + 2 * stride + lane] = sum2;
      parts[at + 3 * stride + lane] = sum3;
    }
  }
}
