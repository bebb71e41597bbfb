package io.smal.internal.simd;

import static io.smal.internal.simd.Vectors.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The inner products of floats, held in vector registers. */
final class VectorFloatDots implements FloatDotKernel {
  private static final VectorSpecies<Float> SINGLE = SPECIES.withLanes(float.class);

  @Override
  public void dot(float[] a, float[] b, float[] parts) {
    FloatVector even = FloatVector.zero(SINGLE);
    FloatVector odd = even;
    for (int j = 0; j < a.length; j += 2 * FLOATS) {
      even = fromArray(SINGLE, a, j).fma(fromArray(SINGLE, b, j), even);
      odd = fromArray(SINGLE, a, j + FLOATS).fma(fromArray(SINGLE, b, j + FLOATS), odd);
    }
    odd.fma(FloatVector.broadcast(SINGLE, 1f), even).intoArray(parts, 0);
  }

  @Override
  public void addAndDot(float scale, float[] a, float[] b, float[] v, float[] parts) {
    FloatVector scales = FloatVector.broadcast(SINGLE, scale);
    FloatVector even = FloatVector.zero(SINGLE);
    FloatVector odd = even;
    for (int j = 0; j < v.length; j += 2 * FLOATS) {
      FloatVector first = scales.fma(fromArray(SINGLE, a, j), fromArray(SINGLE, v, j));
      FloatVector second =
          scales.fma(fromArray(SINGLE, a, j + FLOATS), fromArray(SINGLE, v, j + FLOATS));
      even = fromArray(SINGLE, b, j).fma(first, even);
      odd = fromArray(SINGLE, b, j + FLOATS).fma(second, odd);
      first.intoArray(v, j);
      second.intoArray(v, j + FLOATS);
    }
    odd.fma(FloatVector.broadcast(SINGLE, 1f), even).intoArray(parts, 0);
  }

  @Override
  public void dots(float[][] a, int i, float[] v, float[] parts) {
    float[] a0 = a[i];
    float[] a1 = a[i + 1];
    float[] a2 = a[i + 2];
    float[] a3 = a[i + 3];
    FloatVector sum0 = FloatVector.zero(SINGLE);
    FloatVector sum1 = sum0;
    FloatVector sum2 = sum0;
    FloatVector sum3 = sum0;
    for (int j = 0; j < v.length; j += FLOATS) {
      FloatVector vj = fromArray(SINGLE, v, j);
      sum0 = vj.fma(fromArray(SINGLE, a0, j), sum0);
      sum1 = vj.fma(fromArray(SINGLE, a1, j), sum1);
      sum2 = vj.fma(fromArray(SINGLE, a2, j), sum2);
      sum3 = vj.fma(fromArray(SINGLE, a3, j), sum3);
    }
    sum0.intoArray(parts, 0);
    sum1.intoArray(parts, FLOATS);
    sum2.intoArray(parts, 2 * FLOATS);
    sum3.intoArray(parts, 3 * FLOATS);
  }
}
