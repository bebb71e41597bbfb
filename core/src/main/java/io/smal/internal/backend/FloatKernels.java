package io.smal.internal.backend;

/** What sweeps need of {@link VectorKernels}, in single precision and on whole arrays. */
public interface FloatKernels {
  /** Every array's length is a multiple of this, which is that of two of the widest vectors. */
  int PADDING = 32;

  /** Returns an array of zeros that holds at least so many entries. */
  static float[] padded(int length) {
    return new float[(length + PADDING - 1) & -PADDING];
  }

  /** Returns {@code a . b}. */
  float dot(float[] a, float[] b);

  /** {@code out += scale a}. */
  void addScaled(float scale, float[] a, float[] out);

  /** {@code out += scale a}, and then returns {@code b . out}. */
  default float addAndDot(float scale, float[] a, float[] b, float[] out) {
    addScaled(scale, a, out);
    return dot(b, out);
  }

  /** {@code out[k] = vectors[k] . v}, for k in [from, to). */
  default void dots(float[][] vectors, int from, int to, float[] v, double[] out) {
    for (int k = from; k < to; k++) {
      out[k] = dot(vectors[k], v);
    }
  }

  /** {@code out += sum scales[k] vectors[k]}, over k in [from, to). */
  default void combine(float[][] vectors, int from, int to, double[] scales, float[] out) {
    for (int k = from; k < to; k++) {
      addScaled((float) scales[k], vectors[k], out);
    }
  }
}
