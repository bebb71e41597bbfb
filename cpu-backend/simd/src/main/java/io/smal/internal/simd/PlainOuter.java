package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.fma;
import static io.smal.internal.simd.Strips.HEIGHT;

/** The outer products without vectors, two columns at a time, and to the same bits. */
final class PlainOuter implements OuterKernel {
  @Override
  public void add(double[][] rows, int count, int column, double[] factors, double[] sums, int at) {
    for (int j = column, to = at; to < at + HEIGHT; j += 2, to += 2) {
      double c00 = sums[to];
      double c01 = sums[to + 1];
      double c10 = sums[to + HEIGHT];
      double c11 = sums[to + HEIGHT + 1];
      double c20 = sums[to + 2 * HEIGHT];
      double c21 = sums[to + 2 * HEIGHT + 1];
      double c30 = sums[to + 3 * HEIGHT];
      double c31 = sums[to + 3 * HEIGHT + 1];
      for (int i = 0; i < count; i++) {
        double b0 = rows[i][j];
        double b1 = rows[i][j + 1];
        c00 = fma(factors[i * GROUP], b0, c00);
        c01 = fma(factors[i * GROUP], b1, c01);
        c10 = fma(factors[i * GROUP + 1], b0, c10);
        c11 = fma(factors[i * GROUP + 1], b1, c11);
        c20 = fma(factors[i * GROUP + 2], b0, c20);
        c21 = fma(factors[i * GROUP + 2], b1, c21);
        c30 = fma(factors[i * GROUP + 3], b0, c30);
        c31 = fma(factors[i * GROUP + 3], b1, c31);
      }
      sums[to] = c00;
      sums[to + 1] = c01;
      sums[to + HEIGHT] = c10;
      sums[to + HEIGHT + 1] = c11;
      sums[to + 2 * HEIGHT] = c20;
      sums[to + 2 * HEIGHT + 1] = c21;
      sums[to + 3 * HEIGHT] = c30;
      sums[to + 3 * HEIGHT + 1] = c31;
    }
  }
}
