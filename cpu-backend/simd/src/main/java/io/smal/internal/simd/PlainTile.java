package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.fma;
import static io.smal.internal.simd.Strips.HEIGHT;

/** The tile without vectors, two rows at a time. It gives the same bits as the one with them. */
final class PlainTile implements TileKernel {
  @Override
  public void tile(
      double[] a, double[] b, int from, int to, double sign, double[] c, int left, int right) {
    for (int column = left; column < right; column += GROUP) {
      group(a, b, from, to, sign, c, column);
    }
  }

  private static void group(
      double[] a, double[] b, int from, int to, double sign, double[] c, int column) {
    int aRow = column % HEIGHT;
    for (int row = 0; row < HEIGHT; row += 2) {
      double c00 = 0;
      double c01 = 0;
      double c10 = 0;
      double c11 = 0;
      double c20 = 0;
      double c21 = 0;
      double c30 = 0;
      double c31 = 0;
      for (int k = from * HEIGHT; k < to * HEIGHT; k += HEIGHT) {
        double b0 = b[k + row];
        double b1 = b[k + row + 1];
        c00 = fma(a[k + aRow], b0, c00);
        c01 = fma(a[k + aRow], b1, c01);
        c10 = fma(a[k + aRow + 1], b0, c10);
        c11 = fma(a[k + aRow + 1], b1, c11);
        c20 = fma(a[k + aRow + 2], b0, c20);
        c21 = fma(a[k + aRow + 2], b1, c21);
        c30 = fma(a[k + aRow + 3], b0, c30);
        c31 = fma(a[k + aRow + 3], b1, c31);
      }
      int at = column * HEIGHT + row;
      addTo(c, at, sign, c00, c01);
      addTo(c, at + HEIGHT, sign, c10, c11);
      addTo(c, at + 2 * HEIGHT, sign, c20, c21);
      addTo(c, at + 3 * HEIGHT, sign, c30, c31);
    }
  }

  private static void addTo(double[] c, int at, double sign, double first, double second) {
    c[at] += sign * first;
    c[at + 1] += sign * second;
  }
}
