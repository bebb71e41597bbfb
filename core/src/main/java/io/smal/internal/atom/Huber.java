package io.smal.internal.atom;

import java.util.Optional;

/** The sum over rows of z^2 / 2 up to delta, and linear beyond. An infinite delta gives squares. */
public record Huber(double delta) implements Atom {
  public static final Huber SQUARE = new Huber(Double.POSITIVE_INFINITY);

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    for (int i = from; i < to; i++) {
      u[i] = Math.min(delta, Math.max(-delta, z[i]));
    }
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double value = 0;
    for (int i = 0; i < z.length; i++) {
      value += smoother.weights[i] * u[i] * (z[i] - u[i] / 2);
    }
    sums.addSmooth(value);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new HuberConjugate(delta));
  }

  @Override
  public boolean robust() {
    return Double.isFinite(delta);
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    double[] diagonal = curvature.diagonal();
    for (int i = 0; i < z.length; i++) {
      diagonal[i] = Math.abs(z[i]) < delta ? smoother.weights[i] : 0;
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
  public boolean quadratic() {
    return delta == Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean quadraticNearZero() {
    return true;
  }

  @Override
  public boolean nonnegative() {
    return true;
  }

  @Override
  public Optional<Atom> onRows(int[] rows) {
    return Optional.of(this);
  }

  @Override
  public Optional<Norm> norm() {
    if (!quadratic()) {
      return Optional.empty();
    }
    return Optional.of(
        new Norm() {
          @Override
          public double support(double[] r, double[] weights, double level) {
            double sum = 0;
            for (int i = 0; i < r.length; i++) {
              sum += r[i] * r[i] / weights[i];
            }
            return Math.sqrt(2 * level * sum);
          }

          @Override
          public double reach(double weight, double level) {
            return Math.sqrt(2 * level / weight);
          }
        });
  }
}
