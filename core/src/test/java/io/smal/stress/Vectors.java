package io.smal.stress;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Dense vectors in floating point. */
final class Vectors {
  private Vectors() {}

  static double[] of(int length, IntToDoubleFunction entry) {
    double[] vector = new double[length];
    Arrays.setAll(vector, entry);
    return vector;
  }

  static double[] column(double[][] matrix, int j) {
    return of(matrix.length, i -> matrix[i][j]);
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static void addTo(double[] target, double factor, double[] source) {
    for (int i = 0; i < source.length; i++) {
      target[i] += factor * source[i];
    }
  }

  static double[] normalized(double[] vector) {
    double norm = Math.sqrt(dot(vector, vector));
    return of(vector.length, i -> norm == 0 ? 0 : vector[i] / norm);
  }

  static double mean(double[] vector) {
    return Arrays.stream(vector).average().orElseThrow();
  }

  static double median(double[] vector) {
    return Arrays.stream(vector).sorted().toArray()[vector.length / 2];
  }
}
