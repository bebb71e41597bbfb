package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The row kernels on doubles. */
final class VectorDoubleRows implements RowKernel {
  @Override
  public void dot(Operands on, double[] x, int first, int at) {
    double[] next0 = on.matrix().doubleRow(first);
    double[] next1 = on.matrix().doubleRow(on.clamp(first + 1));
    double[] next2 = on.matrix().doubleRow(on.clamp(first + 2));
    double[] next3 = on.matrix().doubleRow(on.clamp(first + 3));
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    int last = on.matrix().columns() - LANES;
    for (int j = 0; j < last + LANES; j += LANES) {
      int column = Math.min(j, last);
      DoubleVector xj = fromArray(SPECIES, x, j);
      sum0 = xj.fma(fromArray(SPECIES, next0, column), sum0);
      sum1 = xj.fma(fromArray(SPECIES, next1, column), sum1);
      sum2 = xj.fma(fromArray(SPECIES, next2, column), sum2);
      sum3 = xj.fma(fromArray(SPECIES, next3, column), sum3);
    }
    sum0.intoArray(on.parts(), at * LANES);
    sum1.intoArray(on.parts(), (at + 1) * LANES);
    sum2.intoArray(on.parts(), (at + 2) * LANES);
    sum3.intoArray(on.parts(), (at + 3) * LANES);
  }

  @Override
  public void add(Operands on, int head) {
    double[] row0 = on.matrix().doubleRow(on.picks()[head]);
    double[] row1 = on.matrix().doubleRow(on.picks()[head + 1]);
    double[] row2 = on.matrix().doubleRow(on.picks()[head + 2]);
    double[] row3 = on.matrix().doubleRow(on.picks()[head + 3]);
    DoubleVector u0 = DoubleVector.broadcast(SPECIES, on.factors()[head]);
    DoubleVector u1 = DoubleVector.broadcast(SPECIES, on.factors()[head + 1]);
    DoubleVector u2 = DoubleVector.broadcast(SPECIES, on.factors()[head + 2]);
    DoubleVector u3 = DoubleVector.broadcast(SPECIES, on.factors()[head + 3]);
    double[] g = on.gradient();
    int last = on.matrix().columns() - LANES;
    for (int j = 0; j < last + LANES; j += LANES) {
      int column = Math.min(j, last);
      DoubleVector gj = fromArray(SPECIES, g, j);
      gj = u0.fma(fromArray(SPECIES, row0, column), gj);
      gj = u1.fma(fromArray(SPECIES, row1, column), gj);
      gj = u2.fma(fromArray(SPECIES, row2, column), gj);
      gj = u3.fma(fromArray(SPECIES, row3, column), gj);
      gj.intoArray(g, j);
    }
  }

  @Override
  public void dotAndAdd(Operands on, double[] x, int first, int at, int head) {
    double[] next0 = on.matrix().doubleRow(first);
    double[] next1 = on.matrix().doubleRow(on.clamp(first + 1));
    double[] next2 = on.matrix().doubleRow(on.clamp(first + 2));
    double[] next3 = on.matrix().doubleRow(on.clamp(first + 3));
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    double[] row0 = on.matrix().doubleRow(on.picks()[head]);
    double[] row1 = on.matrix().doubleRow(on.picks()[head + 1]);
    double[] row2 = on.matrix().doubleRow(on.picks()[head + 2]);
    double[] row3 = on.matrix().doubleRow(on.picks()[head + 3]);
    DoubleVector u0 = DoubleVector.broadcast(SPECIES, on.factors()[head]);
    DoubleVector u1 = DoubleVector.broadcast(SPECIES, on.factors()[head + 1]);
    DoubleVector u2 = DoubleVector.broadcast(SPECIES, on.factors()[head + 2]);
    DoubleVector u3 = DoubleVector.broadcast(SPECIES, on.factors()[head + 3]);
    double[] g = on.gradient();
    int last = on.matrix().columns() - LANES;
    for (int j = 0; j < last + LANES; j += LANES) {
      int column = Math.min(j, last);
      DoubleVector xj = fromArray(SPECIES, x, j);
      sum0 = xj.fma(fromArray(SPECIES, next0, column), sum0);
      sum1 = xj.fma(fromArray(SPECIES, next1, column), sum1);
      sum2 = xj.fma(fromArray(SPECIES, next2, column), sum2);
      sum3 = xj.fma(fromArray(SPECIES, next3, column), sum3);
      DoubleVector gj = fromArray(SPECIES, g, j);
      gj = u0.fma(fromArray(SPECIES, row0, column), gj);
      gj = u1.fma(fromArray(SPECIES, row1, column), gj);
      gj = u2.fma(fromArray(SPECIES, row2, column), gj);
      gj = u3.fma(fromArray(SPECIES, row3, column), gj);
      gj.intoArray(g, j);
    }
    sum0.intoArray(on.parts(), at * LANES);
    sum1.intoArray(on.parts(), (at + 1) * LANES);
    sum2.intoArray(on.parts(), (at + 2) * LANES);
    sum3.intoArray(on.parts(), (at + 3) * LANES);
  }
}
