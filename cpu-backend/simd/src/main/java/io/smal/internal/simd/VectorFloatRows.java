package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** {@link VectorDoubleRows} on floats, which are widened as they are loaded. */
final class VectorFloatRows implements RowKernel {
  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(LANES * Float.SIZE));

  @Override
  public void dot(Operands on, double[] x, int first, int at) {
    float[] next0 = on.matrix().floatRow(first);
    float[] next1 = on.matrix().floatRow(on.clamp(first + 1));
    float[] next2 = on.matrix().floatRow(on.clamp(first + 2));
    float[] next3 = on.matrix().floatRow(on.clamp(first + 3));
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    int end = on.lastVector();
    for (int j = 0; j < end; j += LANES) {
      DoubleVector xj = fromArray(SPECIES, x, j);
      sum0 = xj.fma(FloatVector.fromArray(HALF, next0, j).convertShape(F2D, SPECIES, 0), sum0);
      sum1 = xj.fma(FloatVector.fromArray(HALF, next1, j).convertShape(F2D, SPECIES, 0), sum1);
      sum2 = xj.fma(FloatVector.fromArray(HALF, next2, j).convertShape(F2D, SPECIES, 0), sum2);
      sum3 = xj.fma(FloatVector.fromArray(HALF, next3, j).convertShape(F2D, SPECIES, 0), sum3);
    }
    sum0.intoArray(on.parts(), at * LANES);
    sum1.intoArray(on.parts(), (at + 1) * LANES);
    sum2.intoArray(on.parts(), (at + 2) * LANES);
    sum3.intoArray(on.parts(), (at + 3) * LANES);
    dotLast(on, x, first, at);
  }

  @Override
  public void add(Operands on, int head) {
    float[] row0 = on.matrix().floatRow(on.picks()[head]);
    float[] row1 = on.matrix().floatRow(on.picks()[head + 1]);
    float[] row2 = on.matrix().floatRow(on.picks()[head + 2]);
    float[] row3 = on.matrix().floatRow(on.picks()[head + 3]);
    DoubleVector u0 = DoubleVector.broadcast(SPECIES, on.factors()[head]);
    DoubleVector u1 = DoubleVector.broadcast(SPECIES, on.factors()[head + 1]);
    DoubleVector u2 = DoubleVector.broadcast(SPECIES, on.factors()[head + 2]);
    DoubleVector u3 = DoubleVector.broadcast(SPECIES, on.factors()[head + 3]);
    double[] g = on.gradient();
    int end = on.lastVector();
    for (int j = 0; j < end; j += LANES) {
      DoubleVector gj = fromArray(SPECIES, g, j);
      gj = u0.fma(FloatVector.fromArray(HALF, row0, j).convertShape(F2D, SPECIES, 0), gj);
      gj = u1.fma(FloatVector.fromArray(HALF, row1, j).convertShape(F2D, SPECIES, 0), gj);
      gj = u2.fma(FloatVector.fromArray(HALF, row2, j).convertShape(F2D, SPECIES, 0), gj);
      gj = u3.fma(FloatVector.fromArray(HALF, row3, j).convertShape(F2D, SPECIES, 0), gj);
      gj.intoArray(g, j);
    }
    addLast(on, head);
  }

  @Override
  public void dotAndAdd(Operands on, double[] x, int first, int at, int head) {
    float[] next0 = on.matrix().floatRow(first);
    float[] next1 = on.matrix().floatRow(on.clamp(first + 1));
    float[] next2 = on.matrix().floatRow(on.clamp(first + 2));
    float[] next3 = on.matrix().floatRow(on.clamp(first + 3));
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    float[] row0 = on.matrix().floatRow(on.picks()[head]);
    float[] row1 = on.matrix().floatRow(on.picks()[head + 1]);
    float[] row2 = on.matrix().floatRow(on.picks()[head + 2]);
    float[] row3 = on.matrix().floatRow(on.picks()[head + 3]);
    DoubleVector u0 = DoubleVector.broadcast(SPECIES, on.factors()[head]);
    DoubleVector u1 = DoubleVector.broadcast(SPECIES, on.factors()[head + 1]);
    DoubleVector u2 = DoubleVector.broadcast(SPECIES, on.factors()[head + 2]);
    DoubleVector u3 = DoubleVector.broadcast(SPECIES, on.factors()[head + 3]);
    double[] g = on.gradient();
    int end = on.lastVector();
    for (int j = 0; j < end; j += LANES) {
      DoubleVector xj = fromArray(SPECIES, x, j);
      sum0 = xj.fma(FloatVector.fromArray(HALF, next0, j).convertShape(F2D, SPECIES, 0), sum0);
      sum1 = xj.fma(FloatVector.fromArray(HALF, next1, j).convertShape(F2D, SPECIES, 0), sum1);
      sum2 = xj.fma(FloatVector.fromArray(HALF, next2, j).convertShape(F2D, SPECIES, 0), sum2);
      sum3 = xj.fma(FloatVector.fromArray(HALF, next3, j).convertShape(F2D, SPECIES, 0), sum3);
      DoubleVector gj = fromArray(SPECIES, g, j);
      gj = u0.fma(FloatVector.fromArray(HALF, row0, j).convertShape(F2D, SPECIES, 0), gj);
      gj = u1.fma(FloatVector.fromArray(HALF, row1, j).convertShape(F2D, SPECIES, 0), gj);
      gj = u2.fma(FloatVector.fromArray(HALF, row2, j).convertShape(F2D, SPECIES, 0), gj);
      gj = u3.fma(FloatVector.fromArray(HALF, row3, j).convertShape(F2D, SPECIES, 0), gj);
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
      float[] row = on.matrix().floatRow(on.clamp(first + k));
      DoubleVector sum = fromArray(SPECIES, on.parts(), (at + k) * LANES);
      fromArray(SPECIES, x, on.lastVector())
          .fma(FloatVector.fromArray(HALF, row, last).convertShape(F2D, SPECIES, 0), sum)
          .intoArray(on.parts(), (at + k) * LANES);
    }
  }

  private static void addLast(Operands on, int head) {
    int last = on.matrix().columns() - LANES;
    for (int k = head; k < head + GROUP; k++) {
      float[] row = on.matrix().floatRow(on.picks()[k]);
      DoubleVector sum = fromArray(SPECIES, on.gradient(), on.lastVector());
      DoubleVector.broadcast(SPECIES, on.factors()[k])
          .fma(FloatVector.fromArray(HALF, row, last).convertShape(F2D, SPECIES, 0), sum)
          .intoArray(on.gradient(), on.lastVector());
    }
  }
}
