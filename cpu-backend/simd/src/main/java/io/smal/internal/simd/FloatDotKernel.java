package io.smal.internal.simd;

/** As {@link DotKernel}, on whole arrays of floats whose length is an even number of vectors. */
interface FloatDotKernel {
  /** How many floats a vector holds. */
  int FLOATS = 2 * Kernels.LANES;

  /** Leaves {@code a . b} in vector 0. The even and the odd vectors are summed apart. */
  void dot(float[] a, float[] b, float[] parts);

  /**
   * {@code v += scale a}, and then as {@link #dot} for b and v. In one loop, the adding fills the
   * time that b takes to come from memory.
   */
  void addAndDot(float scale, float[] a, float[] b, float[] v, float[] parts);

  /** Leaves {@code a[i + r] . v} in vector r, for a group of rows. */
  void dots(float[][] a, int i, float[] v, float[] parts);
}
