package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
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
    int end = on.lastVector();
    for (int j = 0; j < end; j += LANES) {
      DoubleVector xj = fromArray(SPECIES, x, j);
      sum0 = xj.fma(fromArray(SPECIES, next0, j), sum0);
      sum1 = xj.fma(fromArray(SPECIES, next1, j), sum1);
      sum2 = xj.fma(fromArray(SPECIES, next2, j), sum2);
      sum3 = xj.fma(fromArray(SPECIES, next3, j), sum3);
    }
    sum0.intoArray(on.parts(), at * LANES);
    sum1.intoArray(on.parts(), (at + 1) * LANES);
    sum2.intoArray(on.parts(), (at + 2) * LANES);
    sum3.intoArray(on.parts(), (at + 3) * LANES);
    dotLast(on, x, first, at);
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
    int end = on.lastVector();
    for (int j = 0; j < end; j += LANES) {
      DoubleVector gj = fromArray(SPECIES, g, j);
      gj = u0.fma(fromArray(SPECIES, row0, j), gj);
      gj = u1.fma(fromArray(SPECIES, row1, j), gj);
      gj = u2.fma(fromArray(SPECIES, row2, j), gj);
      gj = u3.fma(fromArray(SPECIES, row3, j), gj);
      gj.intoArray(g, j);
    }
    addLast(on, head);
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
    int end = on.lastVector();
    for (int j = 0; j < end; j += LANES) {
      DoubleVector xj = fromArray(SPECIES, x, j);
      sum0 = xj.fma(fromArray(SPECIES, next0, j), sum0);
      sum1 = xj.fma(fromArray(SPECIES, next1, j), sum1);
      sum2 = xj.fma(fromArray(SPECIES, next2, j), sum2);
      sum3 = xj.fma(fromArray(SPECIES, next3, j), sum3);
      DoubleVector gj = fromArray(SPECIES, g, j);
      gj = u0.fma(fromArray(SPECIES, row0, j), gj);
      gj = u1.fma(fromArray(SPECIES, row1, j), gj);
      gj = u2.fma(fromArray(SPECIES, row2, j), gj);
      gj = u3.fma(fromArray(SPECIES, row3, j), gj);
      gj.intoArray(g, j);
    }
    sum0.intoArray(on.parts(), at * LANES);
    sum1.intoArray(on.parts(), (at + 1) * LANES);
    sum2.intoArray(on.parts(), (at + 2) * LANES);
    sum3.intoArray(on.parts(), (at + 3) * LANES);
    dotLast(on, x, first, at);
    addLast(on, head);
  }

  private static void dotLast(Operands on, double[] x, int first, int at) {
    int last = on.matrix().columns() - LANES;
    for (int k = 0; k < GROUP; k++) {
      double[] row = on.matrix().doubleRow(on.clamp(first + k));
      DoubleVector sum = fromArray(SPECIES, on.parts(), (at + k) * LANES);
      fromArray(SPECIES, x, on.lastVector())
          .fma(fromArray(SPECIES, row, last), sum)
          .intoArray(on.parts(), (at + k) * LANES);
    }
  }

  private static void addLast(Operands on, int head) {
    int last = on.matrix().columns() - LANES;
    for (int k = head; k < head + GROUP; k++) {
      double[] row = on.matrix().doubleRow(on.picks()[k]);
      DoubleVector sum = fromArray(SPECIES, on.gradient(), on.lastVector());
      DoubleVector.broadcast(SPECIES, on.factors()[k])
          .fma(fromArray(SPECIES, row, last), sum)
          .intoArray(on.gradient(), on.lastVector());
    }
  }
}
