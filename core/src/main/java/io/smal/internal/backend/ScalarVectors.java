package io.smal.internal.backend;

import io.smal.internal.linalg.Vectors;

/** The vector operations in plain loops: the reference for every other backend. */
final class ScalarVectors implements VectorKernels {
  static final VectorKernels INSTANCE = new ScalarVectors();

  private ScalarVectors() {}

  @Override
  public double dot(double[] a, double[] b, int length) {
    return Vectors.dot(a, b, length);
  }

  @Override
  public void addScaled(double scale, double[] a, double[] out, int length) {
    for (int j = 0; j < length; j++) {
      out[j] += scale * a[j];
    }
  }

  @Override
  public void dots(double[][] vectors, int from, int to, double[] v, int length, double[] out) {
    for (int k = from; k < to; k++) {
      out[k] = dot(vectors[k], v, length);
    }
  }

  @Override
  public void combine(
      double[][] vectors, int from, int to, double[] scales, int length, double[] out) {
    for (int k = from; k < to; k++) {
      if (scales[k] != 0) {
        addScaled(scales[k], vectors[k], out, length);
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
    for (int i = aFrom; i < aTo; i++) {
      dots(b, bFrom, bTo, a[i], length, out[i]);
    }
  }

  @Override
  public FloatKernels floats() {
    return ScalarFloats.INSTANCE;
  }
}
