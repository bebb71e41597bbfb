package io.smal.internal.backend;

/**
 * Operations on the first {@code length} entries of vectors in the host's memory. They run on the
 * calling thread, and any number of threads may call them at once. No output may alias an input.
 */
public interface VectorKernels {
  /** Returns {@code a . b}. */
  double dot(double[] a, double[] b, int length);

  /** {@code out += scale a}. */
  void addScaled(double scale, double[] a, double[] out, int length);

  /** {@code out[k] = vectors[k] . v}, for k in [from, to). */
  void dots(double[][] vectors, int from, int to, double[] v, int length, double[] out);

  /** {@code out += sum scales[k] vectors[k]}, over those k in [from, to) whose scale is not 0. */
  void combine(double[][] vectors, int from, int to, double[] scales, int length, double[] out);

  /** {@code out[i][j] = a[i] . b[j]}, for i in [aFrom, aTo) and j in [bFrom, bTo). */
  void innerProducts(
      double[][] a,
      int aFrom,
      int aTo,
      double[][] b,
      int bFrom,
      int bTo,
      int length,
      double[][] out);

  /** Returns the operations in single precision. */
  FloatKernels floats();
}
