package io.smal.internal.simd;

import static io.smal.internal.simd.FloatDotKernel.FLOATS;
import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.fma;

import io.smal.internal.backend.FloatKernels;

/** The operations on floats. C2 vectorises the sums of vectors by itself, but no inner product. */
final class SimdFloats implements FloatKernels {
  private static final ThreadLocal<float[]> PARTS =
      ThreadLocal.withInitial(() -> new float[GROUP * FLOATS + 2 * Shard.GUARD]);

  private final KernelSupply<FloatDotKernel> kernels;

  SimdFloats(KernelSupply<FloatDotKernel> kernels) {
    this.kernels = kernels;
  }

  @Override
  public float dot(float[] a, float[] b) {
    float[] parts = PARTS.get();
    kernels.take(a.length).dot(a, b, parts);
    return sumLanes(parts, 0);
  }

  @Override
  public float addAndDot(float scale, float[] a, float[] b, float[] out) {
    float[] parts = PARTS.get();
    kernels.take(2L * a.length).addAndDot(scale, a, b, out, parts);
    return sumLanes(parts, 0);
  }

  @Override
  public void dots(float[][] vectors, int from, int to, float[] v, double[] out) {
    float[] parts = PARTS.get();
    int k = from;
    for (; k + GROUP <= to; k += GROUP) {
      kernels.take((long) GROUP * v.length).dots(vectors, k, v, parts);
      for (int r = 0; r < GROUP; r++) {
        out[k + r] = sumLanes(parts, r);
      }
    }
    FloatKernels.super.dots(vectors, k, to, v, out);
  }

  private static float sumLanes(float[] parts, int vector) {
    float sum = 0;
    for (int lane = 0, k = vector * FLOATS; lane < FLOATS; lane += 4, k += 4) {
      sum += (parts[k] + parts[k + 1]) + (parts[k + 2] + parts[k + 3]);
    }
    return sum;
  }

  @Override
  public void addScaled(float scale, float[] a, float[] out) {
    add(scale, a, out);
  }

  static void add(float scale, float[] a, float[] out) {
    for (int j = 0; j < a.length; j++) {
      out[j] = fma(scale, a[j], out[j]);
    }
  }

  @Override
  public void combine(float[][] vectors, int from, int to, double[] scales, float[] out) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      addFour(vectors, k, scales, out);
    }
    FloatKernels.super.combine(vectors, k, to, scales, out);
  }

  private static void addFour(float[][] vectors, int k, double[] scales, float[] out) {
    float[] a0 = vectors[k];
    float[] a1 = vectors[k + 1];
    float[] a2 = vectors[k + 2];
    float[] a3 = vectors[k + 3];
    float s0 = (float) scales[k];
    float s1 = (float) scales[k + 1];
    float s2 = (float) scales[k + 2];
    float s3 = (float) scales[k + 3];
    for (int j = 0; j < out.length; j++) {
      out[j] = fma(s3, a3[j], fma(s2, a2[j], fma(s1, a1[j], fma(s0, a0[j], out[j]))));
    }
  }
}
