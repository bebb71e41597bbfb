package io.smal.internal.inner.dual;

import io.smal.internal.linalg.Pentadiagonal;

/**
 * The problem {@code sum (x - signal)^2 / (2 compliance) + sum weights |z|}, with {@code z = Dx +
 * offsets}. Row i of D has the entries left, middle and right, from column i on.
 */
public record Trend(
    double[] compliances,
    double[] signal,
    double[] left,
    double[] middle,
    double[] right,
    double[] offsets,
    double[] weights) {
  /** z = Dx + offsets. */
  void image(double[] x, double[] z) {
    for (int i = 0; i < z.length; i++) {
      z[i] = left[i] * x[i] + middle[i] * x[i + 1] + right[i] * x[i + 2] + offsets[i];
    }
  }

  /** Moves x as a change in the duals moves it: by {@code -step compliances D'dy}. */
  void follow(double step, double[] dy, double[] x) {
    double owedNext = 0;
    double owedAfter = 0;
    for (int i = 0; i < dy.length; i++) {
      x[i] -= step * compliances[i] * (owedNext + left[i] * dy[i]);
      owedNext = owedAfter + middle[i] * dy[i];
      owedAfter = right[i] * dy[i];
    }
    x[dy.length] -= step * compliances[dy.length] * owedNext;
    x[dy.length + 1] -= step * compliances[dy.length + 1] * owedAfter;
  }

  /** Returns the dual's Hessian, {@code D diag(compliances) D'}. */
  Pentadiagonal dualHessian() {
    double[] diagonal = new double[left.length];
    double[] first = new double[left.length];
    double[] second = new double[left.length];
    for (int i = 0; i < left.length; i++) {
      double a = left[i] * compliances[i];
      double b = middle[i] * compliances[i + 1];
      diagonal[i] = a * left[i] + b * middle[i] + right[i] * compliances[i + 2] * right[i];
      first[i] = i < 1 ? 0 : a * middle[i - 1] + b * right[i - 1];
      second[i] = i < 2 ? 0 : a * right[i - 2];
    }
    return new Pentadiagonal(diagonal, first, second);
  }
}
