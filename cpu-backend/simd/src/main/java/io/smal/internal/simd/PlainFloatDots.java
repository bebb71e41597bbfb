package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.fma;

/** The inner products of floats without vectors, each lane summed in their order. */
final class PlainFloatDots implements FloatDotKernel {
  @Override
  public void dot(float[] a, float[] b, float[] parts) {
    for (int lane = 0; lane < FLOATS; lane++) {
      float even = 0;
      float odd = 0;
      for (int j = lane; j < a.length; j += 2 * FLOATS) {
        even = fma(a[j], b[j], even);
        odd = fma(a[j + FLOATS], b[j + FLOATS], odd);
      }
      parts[lane] = even + odd;
    }
  }

  @Override
  public void addAndDot(float scale, float[] a, float[] b, float[] v, float[] parts) {
    SimdFloats.add(scale, a, v);
    dot(b, v, parts);
  }

  @Override
  public void dots(float[][] a, int i, float[] v, float[] parts) {
    for (int r = 0; r < GROUP; r++) {
      float[] row = a[i + r];
      for (int lane = 0; lane < FLOATS; lane += 2) {
        float first = 0;
        float second = 0;
        for (int j = lane; j < v.length; j += FLOATS) {
          first = fma(row[j], v[j], first);
          second = fma(row[j + 1], v[j + 1], second);
        }
        parts[r * FLOATS + lane] = first;
        parts[r * FLOATS + lane + 1] = second;
      }
    }
  }
}
