package io.smal.internal.backend;

/** The operations on floats in plain loops. */
final class ScalarFloats implements FloatKernels {
  static final FloatKernels INSTANCE = new ScalarFloats();

  private ScalarFloats() {}

  @Override
  public float dot(float[] a, float[] b) {
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    for (int j = 0; j < a.length; j += 4) {
      first += a[j] * b[j];
      second += a[j + 1] * b[j + 1];
      third += a[j + 2] * b[j + 2];
      fourth += a[j + 3] * b[j + 3];
    }
    return (first + second) + (third + fourth);
  }

  @Override
  public void addScaled(float scale, float[] a, float[] out) {
    for (int j = 0; j < a.length; j++) {
      out[j] += scale * a[j];
    }
  }
}
