package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The inner products, held in vector registers. */
final class VectorDots implements DotKernel {
  @Override
  public void dot(double[] a, double[] b, int to, double[] parts) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int pairs = to & -(2 * LANES);
    for (int j = 0; j < pairs; j += 2 * LANES) {
      even = fromArray(SPECIES, a, j).fma(fromArray(SPECIES, b, j), even);
      odd = fromArray(SPECIES, a, j + LANES).fma(fromArray(SPECIES, b, j + LANES), odd);
    }
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    if (pairs < to) {
      odd.fma(one, fromArray(SPECIES, a, pairs).fma(fromArray(SPECIES, b, pairs), even))
          .intoArray(parts, 0);
    } else {
      odd.fma(one, even).intoArray(parts, 0);
    }
  }

  @Override
  public void dots(double[][] a, int i, int iLast, double[] v, int to, double[] parts) {
    double[] a0 = a[i];
    double[] a1 = a[Math.min(i + 1, iLast)];
    double[] a2 = a[Math.min(i + 2, iLast)];
    double[] a3 = a[Math.min(i + 3, iLast)];
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    for (int j = 0; j < to; j += LANES) {
      DoubleVector vj = fromArray(SPECIES, v, j);
      sum0 = vj.fma(fromArray(SPECIES, a0, j), sum0);
      sum1 = vj.fma(fromArray(SPECIES, a1, j), sum1);
      sum2 = vj.fma(fromArray(SPECIES, a2, j), sum2);
      sum3 = vj.fma(fromArray(SPECIES, a3, j), sum3);
    }
    sum0.intoArray(parts, 0);
    sum1.intoArray(parts, LANES);
    sum2.intoArray(parts, 2 * LANES);
    sum3.intoArray(parts, 3 * LANES);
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
    double[] a0 = a[i];
    double[] a1 = a[Math.min(i + 1, iLast)];
    double[] a2 = a[Math.min(i + 2, iLast)];
    double[] a3 = a[Math.min(i + 3, iLast)];
    double[] b0 = b[k];
    double[] b1 = b[Math.min(k + 1, kLast)];
    double[] b2 = b[Math.min(k + 2, kLast)];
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
    for (int j = from; j < to; j += LANES) {
      DoubleVector y0 = fromArray(SPECIES, b0, j);
      DoubleVector y1 = fromArray(SPECIES, b1, j);
      DoubleVector y2 = fromArray(SPECIES, b2, j);
      DoubleVector x0 = fromArray(SPECIES, a0, j);
      c00 = x0.fma(y0, c00);
      c01 = x0.fma(y1, c01);
      c02 = x0.fma(y2, c02);
      DoubleVector x1 = fromArray(SPECIES, a1, j);
      c10 = x1.fma(y0, c10);
      c11 = x1.fma(y1, c11);
      c12 = x1.fma(y2, c12);
      DoubleVector x2 = fromArray(SPECIES, a2, j);
      c20 = x2.fma(y0, c20);
      c21 = x2.fma(y1, c21);
      c22 = x2.fma(y2, c22);
      DoubleVector x3 = fromArray(SPECIES, a3, j);
      c30 = x3.fma(y0, c30);
      c31 = x3.fma(y1, c31);
      c32 = x3.fma(y2, c32);
    }
    c00.intoArray(parts, 0);
    c01.intoArray(parts, LANES);
    c02.intoArray(parts, 2 * LANES);
    c10.intoArray(parts, 3 * LANES);
    c11.intoArray(parts, 4 * LANES);
    c12.intoArray(parts, 5 * LANES);
    c20.intoArray(parts, 6 * LANES);
    c21.intoArray(parts, 7 * LANES);
    c22.intoArray(parts, 8 * LANES);
    c30.intoArray(parts, 9 * LANES);
    c31.intoArray(parts, 10 * LANES);
    c32.intoArray(parts, 11 * LANES);
  }
}
