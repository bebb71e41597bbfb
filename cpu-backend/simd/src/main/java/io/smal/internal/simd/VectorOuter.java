package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Strips.HEIGHT;
import static io.smal.internal.simd.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The outer products, summed in vector registers. */
final class VectorOuter implements OuterKernel {
  @Override
  public void add(double[][] rows, int count, int column, double[] factors, double[] sums, int at) {
    for (int r = 0; r < HEIGHT; r += 3 * LANES) {
      addInRegisters(rows, count, column + r, factors, sums, at + r);
    }
  }

  private static void addInRegisters(
      double[][] rows, int count, int j, double[] factors, double[] sums, int to) {
    DoubleVector c00 = fromArray(SPECIES, sums, to);
    DoubleVector c01 = fromArray(SPECIES, sums, to + LANES);
    DoubleVector c02 = fromArray(SPECIES, sums, to + 2 * LANES);
    DoubleVector c10 = fromArray(SPECIES, sums, to + HEIGHT);
    DoubleVector c11 = fromArray(SPECIES, sums, to + HEIGHT + LANES);
    DoubleVector c12 = fromArray(SPECIES, sums, to + HEIGHT + 2 * LANES);
    DoubleVector c20 = fromArray(SPECIES, sums, to + 2 * HEIGHT);
    DoubleVector c21 = fromArray(SPECIES, sums, to + 2 * HEIGHT + LANES);
    DoubleVector c22 = fromArray(SPECIES, sums, to + 2 * HEIGHT + 2 * LANES);
    DoubleVector c30 = fromArray(SPECIES, sums, to + 3 * HEIGHT);
    DoubleVector c31 = fromArray(SPECIES, sums, to + 3 * HEIGHT + LANES);
    DoubleVector c32 = fromArray(SPECIES, sums, to + 3 * HEIGHT + 2 * LANES);
    for (int i = 0; i < count; i++) {
      double[] row = rows[i];
      DoubleVector b0 = fromArray(SPECIES, row, j);
      DoubleVector b1 = fromArray(SPECIES, row, j + LANES);
      DoubleVector b2 = fromArray(SPECIES, row, j + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, factors[i * GROUP]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      c02 = a0.fma(b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, factors[i * GROUP + 1]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      c12 = a1.fma(b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, factors[i * GROUP + 2]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      c22 = a2.fma(b2, c22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, factors[i * GROUP + 3]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
      c32 = a3.fma(b2, c32);
    }
    c00.intoArray(sums, to);
    c01.intoArray(sums, to + LANES);
    c02.intoArray(sums, to + 2 * LANES);
    c10.intoArray(sums, to + HEIGHT);
    c11.intoArray(sums, to + HEIGHT + LANES);
    c12.intoArray(sums, to + HEIGHT + 2 * LANES);
    c20.intoArray(sums, to + 2 * HEIGHT);
    c21.intoArray(sums, to + 2 * HEIGHT + LANES);
    c22.intoArray(sums, to + 2 * HEIGHT + 2 * LANES);
    c30.intoArray(sums, to + 3 * HEIGHT);
    c31.intoArray(sums, to + 3 * HEIGHT + LANES);
    c32.intoArray(sums, to + 3 * HEIGHT + 2 * LANES);
  }
}
