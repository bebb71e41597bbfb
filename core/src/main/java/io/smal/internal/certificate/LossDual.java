package io.smal.internal.certificate;

/**
 * A smooth loss at a point, and a dual y near its gradient there. In the intercept and the free
 * coefficients, {@code r = A'y} is exactly zero.
 */
interface LossDual {
  /** Returns the loss, with its weight. */
  TermCheck.Value value();

  /** Returns how far the true loss may lie from its value. */
  double valueError();

  /** Returns r for the coefficients, to within {@link #radius}. */
  double[] slopes();

  double radius(int coefficient);

  /** Returns {@code scale loss(x) >= constant + <r, x>}, at a scale of at least that given. */
  TermDual.Minorant minorant(double scale);

  /** Returns the free coefficients that were taken as exact combinations of others. */
  default int[] dependent() {
    return new int[0];
  }
}
