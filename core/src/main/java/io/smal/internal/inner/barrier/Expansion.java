package io.smal.internal.inner.barrier;

/** A term without rows in Newton's system, which knows it by its gradient and its Hessian. */
abstract class Expansion {
  interface EntryConsumer {
    void accept(int row, int column, double value);
  }

  final int function;

  /** The increasing variables that it reads. With a Hessian, they are the first ones. */
  final int[] support;

  /** The gradient on the support, at the last point. */
  final double[] gradient;

  /** Its function's multiplier. */
  double mu = 1;

  Expansion(int function, int[] support) {
    this.function = function;
    this.support = support;
    gradient = new double[support.length];
  }

  /** Returns the entries of the Hessian. */
  abstract long entries();

  /** Moves to x, and returns the value there. */
  abstract double moveTo(double[] x);

  final void addGradient(double factor, double[] g) {
    for (int k = 0; k < support.length; k++) {
      g[support[k]] += factor * gradient[k];
    }
  }

  /** Adds mu times the Hessian times v. */
  abstract void addHessianTimes(double[] v, double[] sums);

  /** Hands over the lower triangle of mu times the Hessian. */
  abstract void forHessian(EntryConsumer consumer);
}
