package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Strips.HEIGHT;
import static io.smal.internal.simd.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The tile, held in vector registers. */
final class VectorTile implements TileKernel {
  @Override
  public void tile(
      double[] a, double[] b, int from, int to, double sign, double[] c, int left, int right) {
    int column = left;
    for (; HEIGHT == 3 * LANES && column + GROUP < right; column += 2 * GROUP) {
      wideTile(a, b, from, to, sign, c, column);
    }
    for (; column < right; column += GROUP) {
      for (int row = 0; row < HEIGHT; row += 3 * LANES) {
        registerTile(a, column % HEIGHT, b, row, from, to, sign, c, column * HEIGHT + row);
      }
    }
  }

  /** Twelve sums, three vectors of b and one of a fill the sixteen registers of AVX2. */
  private static void registerTile(
      double[] a,
      int aRow,
      double[] b,
      int bRow,
      int from,
      int to,
      double sign,
      double[] c,
      int at) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c01 = zero;
    DoubleVector c02 = zero;
    DoubleVector c10 = zero;
    DoubleVector c11 = zero;
    DoubleVector c12 = zero;
    DoubleVector c20 = zero;
    DoubleVector c21 = zero;
    DoubleVector c22 = zero;
    DoubleVector c30 = zero;
    DoubleVector c31 = zero;
    DoubleVector c32 = zero;
    for (int k = from * HEIGHT; k < to * HEIGHT; k += HEIGHT) {
      DoubleVector b0 = fromArray(SPECIES, b, k + bRow);
      DoubleVector b1 = fromArray(SPECIES, b, k + bRow + LANES);
      DoubleVector b2 = fromArray(SPECIES, b, k + bRow + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[k + aRow]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      c02 = a0.fma(b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[k + aRow + 1]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      c12 = a1.fma(b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[k + aRow + 2]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      c22 = a2.fma(b2, c22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[k + aRow + 3]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
      c32 = a3.fma(b2, c32);
    }
    DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
    c00.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c01.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c02.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    c10.fma(signs, fromArray(SPECIES, c, at + HEIGHT)).intoArray(c, at + HEIGHT);
    c11.fma(signs, fromArray(SPECIES, c, at + HEIGHT + LANES)).intoArray(c, at + HEIGHT + LANES);
    c12.fma(signs, fromArray(SPECIES, c, at + HEIGHT + 2 * LANES))
        .intoArray(c, at + HEIGHT + 2 * LANES);
    c20.fma(signs, fromArray(SPECIES, c, at + 2 * HEIGHT)).intoArray(c, at + 2 * HEIGHT);
    c21.fma(signs, fromArray(SPECIES, c, at + 2 * HEIGHT + LANES))
        .intoArray(c, at + 2 * HEIGHT + LANES);
    c22.fma(signs, fromArray(SPECIES, c, at + 2 * HEIGHT + 2 * LANES))
        .intoArray(c, at + 2 * HEIGHT + 2 * LANES);
    c30.fma(signs, fromArray(SPECIES, c, at + 3 * HEIGHT)).intoArray(c, at + 3 * HEIGHT);
    c31.fma(signs, fromArray(SPECIES, c, at + 3 * HEIGHT + LANES))
        .intoArray(c, at + 3 * HEIGHT + LANES);
    c32.fma(signs, fromArray(SPECIES, c, at + 3 * HEIGHT + 2 * LANES))
        .intoArray(c, at + 3 * HEIGHT + 2 * LANES);
  }

  /** AVX-512 has 32 registers. Twice the sums load each vector of b half as often. */
  private static void wideTile(
      double[] a, double[] b, int from, int to, double sign, double[] c, int column) {
    int aRow = column % HEIGHT;
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector c00 = zero;
    DoubleVector c01 = zero;
    DoubleVector c02 = zero;
    DoubleVector c10 = zero;
    DoubleVector c11 = zero;
    DoubleVector c12 = zero;
    DoubleVector c20 = zero;
    DoubleVector c21 = zero;
    DoubleVector c22 = zero;
    DoubleVector c30 = zero;
    DoubleVector c31 = zero;
    DoubleVector c32 = zero;
    DoubleVector c40 = zero;
    DoubleVector c41 = zero;
    DoubleVector c42 = zero;
    DoubleVector c50 = zero;
    DoubleVector c51 = zero;
    DoubleVector c52 = zero;
    DoubleVector c60 = zero;
    DoubleVector c61 = zero;
    DoubleVector c62 = zero;
    DoubleVector c70 = zero;
    DoubleVector c71 = zero;
    DoubleVector c72 = zero;
    for (int k = from * HEIGHT; k < to * HEIGHT; k += HEIGHT) {
      DoubleVector b0 = fromArray(SPECIES, b, k);
      DoubleVector b1 = fromArray(SPECIES, b, k + LANES);
      DoubleVector b2 = fromArray(SPECIES, b, k + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[k + aRow]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      c02 = a0.fma(b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[k + aRow + 1]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      c12 = a1.fma(b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[k + aRow + 2]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      c22 = a2.fma(b2, c22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[k + aRow + 3]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
      c32 = a3.fma(b2, c32);
      DoubleVector a4 = DoubleVector.broadcast(SPECIES, a[k + aRow + 4]);
      c40 = a4.fma(b0, c40);
      c41 = a4.fma(b1, c41);
      c42 = a4.fma(b2, c42);
      DoubleVector a5 = DoubleVector.broadcast(SPECIES, a[k + aRow + 5]);
      c50 = a5.fma(b0, c50);
      c51 = a5.fma(b1, c51);
      c52 = a5.fma(b2, c52);
      DoubleVector a6 = DoubleVector.broadcast(SPECIES, a[k + aRow + 6]);
      c60 = a6.fma(b0, c60);
      c61 = a6.fma(b1, c61);
      c62 = a6.fma(b2, c62);
      DoubleVector a7 = DoubleVector.broadcast(SPECIES, a[k + aRow + 7]);
      c70 = a7.fma(b0, c70);
      c71 = a7.fma(b1, c71);
      c72 = a7.fma(b2, c72);
    }
    DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
    int at = column * HEIGHT;
    c00.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c01.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c02.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c10.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c11.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c12.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c20.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c21.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c22.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c30.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c31.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c32.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c40.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c41.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c42.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c50.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c51.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c52.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c60.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c61.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c62.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
    at += HEIGHT;
    c70.fma(signs, fromArray(SPECIES, c, at)).intoArray(c, at);
    c71.fma(signs, fromArray(SPECIES, c, at + LANES)).intoArray(c, at + LANES);
    c72.fma(signs, fromArray(SPECIES, c, at + 2 * LANES)).intoArray(c, at + 2 * LANES);
  }
}
