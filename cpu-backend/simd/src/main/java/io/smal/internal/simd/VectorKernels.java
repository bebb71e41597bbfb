package io.smal.internal.simd;

import static io.smal.internal.simd.Strips.HEIGHT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Loaded by name, so that a JVM without the Vector API never meets it. */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(Jvm.vectorBits()));
  static final int LANES = SPECIES.length();
  private static final boolean FUSED = Jvm.hasFusedMultiplyAdd();

  static DoubleVector fma(DoubleVector a, DoubleVector b, DoubleVector c) {
    return FUSED ? a.fma(b, c) : a.mul(b).add(c);
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public Rows rows(double[][] rows) {
    return new VectorDoubleRows(rows);
  }

  @Override
  public Rows rows(float[][] rows) {
    return new VectorFloatRows(rows);
  }

  /** Not {@code reduceLanes}, whose order of addition may change when C2 compiles it. */
  @Override
  public void sumLanes(double[] parts, double[] z, int from, int to) {
    for (int i = 0; i < to - from; i++) {
      int k = i * LANES;
      double sum = parts[k] + parts[k + 1];
      if (LANES > 2) {
        sum += parts[k + 2] + parts[k + 3];
      }
      if (LANES > 4) {
        sum += (parts[k + 4] + parts[k + 5]) + (parts[k + 6] + parts[k + 7]);
      }
      z[from + i] = sum;
    }
  }

  @Override
  public void tile(double[] a, double[] b, int from, int to, double sign, double[] c, int column) {
    for (int row = 0; row < HEIGHT; row += 3 * LANES) {
      registerTile(a, column % HEIGHT, b, row, from, to, sign, c, column * HEIGHT + row);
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
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, k + bRow);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, k + bRow + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, b, k + bRow + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[k + aRow]);
      c00 = fma(a0, b0, c00);
      c01 = fma(a0, b1, c01);
      c02 = fma(a0, b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[k + aRow + 1]);
      c10 = fma(a1, b0, c10);
      c11 = fma(a1, b1, c11);
      c12 = fma(a1, b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[k + aRow + 2]);
      c20 = fma(a2, b0, c20);
      c21 = fma(a2, b1, c21);
      c22 = fma(a2, b2, c22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[k + aRow + 3]);
      c30 = fma(a3, b0, c30);
      c31 = fma(a3, b1, c31);
      c32 = fma(a3, b2, c32);
    }
    DoubleVector signs = DoubleVector.broadcast(SPECIES, sign);
    addTo(c, at, signs, c00);
    addTo(c, at + LANES, signs, c01);
    addTo(c, at + 2 * LANES, signs, c02);
    addTo(c, at + HEIGHT, signs, c10);
    addTo(c, at + HEIGHT + LANES, signs, c11);
    addTo(c, at + HEIGHT + 2 * LANES, signs, c12);
    addTo(c, at + 2 * HEIGHT, signs, c20);
    addTo(c, at + 2 * HEIGHT + LANES, signs, c21);
    addTo(c, at + 2 * HEIGHT + 2 * LANES, signs, c22);
    addTo(c, at + 3 * HEIGHT, signs, c30);
    addTo(c, at + 3 * HEIGHT + LANES, signs, c31);
    addTo(c, at + 3 * HEIGHT + 2 * LANES, signs, c32);
  }

  private static void addTo(double[] c, int at, DoubleVector signs, DoubleVector sum) {
    fma(sum, signs, DoubleVector.fromArray(SPECIES, c, at)).intoArray(c, at);
  }
}
