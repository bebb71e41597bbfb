package io.smal.internal.simd;

import static io.smal.internal.simd.VectorKernels.LANES;
import static io.smal.internal.simd.VectorKernels.SPECIES;
import static io.smal.internal.simd.VectorKernels.fma;

import jdk.incubator.vector.DoubleVector;

/** The row kernels on doubles. */
final class VectorDoubleRows implements Kernels.Rows {
  private final double[][] rows;
  private final int last;

  VectorDoubleRows(double[][] rows) {
    this.rows = rows;
    this.last = rows[0].length - LANES;
  }

  private static DoubleVector load(double[] row, int column) {
    return DoubleVector.fromArray(SPECIES, row, column);
  }

  @Override
  public void dot(int first, double[] x, double[] parts, int at) {
    double[] next0 = rows[first];
    double[] next1 = rows[first + 1];
    double[] next2 = rows[first + 2];
    double[] next3 = rows[first + 3];
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    int last = this.last;
    for (int j = 0; j < last + LANES; j += LANES) {
      int column = Math.min(j, last);
      DoubleVector xj = DoubleVector.fromArray(SPECIES, x, j);
      sum0 = fma(load(next0, column), xj, sum0);
      sum1 = fma(load(next1, column), xj, sum1);
      sum2 = fma(load(next2, column), xj, sum2);
      sum3 = fma(load(next3, column), xj, sum3);
    }
    sum0.intoArray(parts, at * LANES);
    sum1.intoArray(parts, (at + 1) * LANES);
    sum2.intoArray(parts, (at + 2) * LANES);
    sum3.intoArray(parts, (at + 3) * LANES);
  }

  @Override
  public void add(int[] picks, double[] factors, int head, double[] g) {
    double[] row0 = rows[picks[head]];
    double[] row1 = rows[picks[head + 1]];
    double[] row2 = rows[picks[head + 2]];
    double[] row3 = rows[picks[head + 3]];
    DoubleVector u0 = DoubleVector.broadcast(SPECIES, factors[head]);
    DoubleVector u1 = DoubleVector.broadcast(SPECIES, factors[head + 1]);
    DoubleVector u2 = DoubleVector.broadcast(SPECIES, factors[head + 2]);
    DoubleVector u3 = DoubleVector.broadcast(SPECIES, factors[head + 3]);
    int last = this.last;
    for (int j = 0; j < last + LANES; j += LANES) {
      int column = Math.min(j, last);
      DoubleVector gj = DoubleVector.fromArray(SPECIES, g, j);
      gj = fma(load(row0, column), u0, gj);
      gj = fma(load(row1, column), u1, gj);
      gj = fma(load(row2, column), u2, gj);
      gj = fma(load(row3, column), u3, gj);
      gj.intoArray(g, j);
    }
  }

  @Override
  public void dotAndAdd(
      int first,
      double[] x,
      double[] parts,
      int at,
      int[] picks,
      double[] factors,
      int head,
      double[] g) {
    double[] next0 = rows[first];
    double[] next1 = rows[first + 1];
    double[] next2 = rows[first + 2];
    double[] next3 = rows[first + 3];
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    double[] row0 = rows[picks[head]];
    double[] row1 = rows[picks[head + 1]];
    double[] row2 = rows[picks[head + 2]];
    double[] row3 = rows[picks[head + 3]];
    DoubleVector u0 = DoubleVector.broadcast(SPECIES, factors[head]);
    DoubleVector u1 = DoubleVector.broadcast(SPECIES, factors[head + 1]);
    DoubleVector u2 = DoubleVector.broadcast(SPECIES, factors[head + 2]);
    DoubleVector u3 = DoubleVector.broadcast(SPECIES, factors[head + 3]);
    int last = this.last;
    for (int j = 0; j < last + LANES; j += LANES) {
      int column = Math.min(j, last);
      DoubleVector xj = DoubleVector.fromArray(SPECIES, x, j);
      sum0 = fma(load(next0, column), xj, sum0);
      sum1 = fma(load(next1, column), xj, sum1);
      sum2 = fma(load(next2, column), xj, sum2);
      sum3 = fma(load(next3, column), xj, sum3);
      DoubleVector gj = DoubleVector.fromArray(SPECIES, g, j);
      gj = fma(load(row0, column), u0, gj);
      gj = fma(load(row1, column), u1, gj);
      gj = fma(load(row2, column), u2, gj);
      gj = fma(load(row3, column), u3, gj);
      gj.intoArray(g, j);
    }
    sum0.intoArray(parts, at * LANES);
    sum1.intoArray(parts, (at + 1) * LANES);
    sum2.intoArray(parts, (at + 2) * LANES);
    sum3.intoArray(parts, (at + 3) * LANES);
  }
}
