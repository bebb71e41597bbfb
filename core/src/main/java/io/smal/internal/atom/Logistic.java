package io.smal.internal.atom;

import java.util.Optional;

/** The sum over rows of log(1 + exp(z)). */
public record Logistic() implements Atom {
  static double sigmoid(double z) {
    return 1 / (1 + Math.exp(-z));
  }

  static double softplus(double z) {
    return Math.max(z, 0) + log1p(Math.exp(-Math.abs(z)));
  }

  /** Java 17's own is a native call. The quotient undoes the rounding of 1 + x, to a few ulps. */
  private static double log1p(double x) {
    double sum = 1 + x;
    return sum == 1 ? x : Math.log(sum) * (x / (sum - 1));
  }

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    for (int i = from; i < to; i++) {
      u[i] = sigmoid(z[i]);
    }
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double value = 0;
    for (int i = 0; i < z.length; i++) {
      value += smoother.weights[i] * softplus(z[i]);
    }
    sums.addSmooth(value);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new LogisticConjugate());
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    double[] diagonal = curvature.diagonal();
    for (int i = 0; i < z.length; i++) {
      diagonal[i] = smoother.weights[i] * u[i] * (1 - u[i]);
    }
  }

  @Override
  public boolean separable() {
    return true;
  }

  @Override
  public boolean smooth() {
    return true;
  }

  @Override
  public double rowUnit() {
    return 1;
  }

  @Override
  public boolean nonnegative() {
    return true;
  }
}
