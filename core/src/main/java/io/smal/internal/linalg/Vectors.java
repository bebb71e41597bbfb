package io.smal.internal.linalg;

/** Plain operations on vectors. */
public final class Vectors {
  private Vectors() {}

  /** Four partial sums, so that each addition need not wait for the one before. */
  public static double dot(double[] a, double[] b, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 3 < length; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < length; k++) {
      first += a[k] * b[k];
    }
    return (first + second) + (third + fourth);
  }
}
