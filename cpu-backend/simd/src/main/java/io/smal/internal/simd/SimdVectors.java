package io.smal.internal.simd;

import static io.smal.internal.simd.DotKernel.TILE_COLUMNS;
import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Kernels.fma;
import static io.smal.internal.simd.Kernels.sumLanes;

import io.smal.internal.backend.FloatKernels;
import io.smal.internal.backend.VectorKernels;

/**
 * The vector operations on {@link DotKernel}, with the entries past the last whole vector in plain
 * loops. No result depends on the range of vectors that it was asked for with.
 */
final class SimdVectors implements VectorKernels {
  /** How many entries a tile sums at once. Its rows then stay in the first cache. */
  private static final int STRETCH = 768;

  /** How many vectors meet each group of rows. A stretch of each stays in the second cache. */
  private static final int PANEL = 20 * TILE_COLUMNS;

  private static final ThreadLocal<double[]> PARTS =
      ThreadLocal.withInitial(() -> new double[GROUP * TILE_COLUMNS * LANES + Shard.GUARD]);

  private final KernelSupply<DotKernel> kernels;
  private final FloatKernels floats;

  SimdVectors(Kernels all) {
    kernels = all.dots();
    floats = new SimdFloats(all.floatDots());
  }

  @Override
  public FloatKernels floats() {
    return floats;
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    int whole = length & -LANES;
    double tail = tail(a, b, whole, length);
    if (whole == 0) {
      return tail;
    }
    double[] parts = PARTS.get();
    kernels.take(length).dot(a, b, whole, parts);
    return sumLanes(parts, 0) + tail;
  }

  @Override
  public void dots(double[][] vectors, int from, int to, double[] v, int length, double[] out) {
    int whole = length & -LANES;
    for (int k = from; k < to; k++) {
      out[k] = tail(vectors[k], v, whole, length);
    }
    double[] parts = PARTS.get();
    for (int first = from; first < to && whole > 0; first += GROUP) {
      kernels.take((long) GROUP * length).dots(vectors, first, to - 1, v, whole, parts);
      for (int k = first; k < Math.min(first + GROUP, to); k++) {
        out[k] += sumLanes(parts, k - first);
      }
    }
  }

  @Override
  public void innerProducts(
      double[][] a,
      int aFrom,
      int aTo,
      double[][] b,
      int bFrom,
      int bTo,
      int length,
      double[][] out) {
    kernels.expect((long) (aTo - aFrom) * (bTo - bFrom) * length);
    int whole = length & -LANES;
    for (int i = aFrom; i < aTo; i++) {
      for (int j = bFrom; j < bTo; j++) {
        out[i][j] = tail(a[i], b[j], whole, length);
      }
    }
    double[] parts = PARTS.get();
    int stretches = (whole + STRETCH - 1) / STRETCH;
    for (int left = bFrom; left < bTo; left += PANEL) {
      int right = Math.min(left + PANEL, bTo);
      for (int s = 0; s < stretches; s++) {
        int from = LANES * ShardedProducts.share(whole / LANES, s, stretches);
        int to = LANES * ShardedProducts.share(whole / LANES, s + 1, stretches);
        for (int i = aFrom; i < aTo; i += GROUP) {
          DotKernel kernel = kernels.take((long) GROUP * (right - left) * (to - from));
          for (int j = left; j < right; j += TILE_COLUMNS) {
            kernel.tile(a, i, aTo - 1, b, j, right - 1, from, to, parts);
            addTile(parts, i, Math.min(GROUP, aTo - i), j, Math.min(TILE_COLUMNS, right - j), out);
          }
        }
      }
    }
  }

  private static void addTile(double[] parts, int i, int rows, int j, int columns, double[][] out) {
    for (int r = 0; r < rows; r++) {
      double[] row = out[i + r];
      row[j] += sumLanes(parts, r * TILE_COLUMNS);
      if (columns > 1) {
        row[j + 1] += sumLanes(parts, r * TILE_COLUMNS + 1);
      }
      if (columns > 2) {
        row[j + 2] += sumLanes(parts, r * TILE_COLUMNS + 2);
      }
    }
  }

  private static double tail(double[] a, double[] b, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum = fma(a[j], b[j], sum);
    }
    return sum;
  }

  @Override
  public void addScaled(double scale, double[] a, double[] out, int length) {
    for (int j = 0; j < length; j++) {
      out[j] = fma(scale, a[j], out[j]);
    }
  }

  @Override
  public void combine(
      double[][] vectors, int from, int to, double[] scales, int length, double[] out) {
    int k0 = next(scales, from, to);
    while (k0 < to) {
      int k1 = next(scales, k0 + 1, to);
      int k2 = next(scales, k1 + 1, to);
      int k3 = next(scales, k2 + 1, to);
      if (k3 < to) {
        addFour(
            scales[k0],
            vectors[k0],
            scales[k1],
            vectors[k1],
            scales[k2],
            vectors[k2],
            scales[k3],
            vectors[k3],
            out,
            length);
        k0 = next(scales, k3 + 1, to);
      } else {
        addScaled(scales[k0], vectors[k0], out, length);
        k0 = k1;
      }
    }
  }

  private static void addFour(
      double s0,
      double[] a0,
      double s1,
      double[] a1,
      double s2,
      double[] a2,
      double s3,
      double[] a3,
      double[] out,
      int length) {
    for (int j = 0; j < length; j++) {
      out[j] = fma(s3, a3[j], fma(s2, a2[j], fma(s1, a1[j], fma(s0, a0[j], out[j]))));
    }
  }

  /** Returns the first index from k on whose scale is not zero, or one that is not below to. */
  private static int next(double[] scales, int k, int to) {
    while (k < to && scales[k] == 0) {
      k++;
    }
    return k;
  }
}
