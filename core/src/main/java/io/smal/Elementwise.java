package io.smal;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Logistic;

/** A convex function of one number, for {@link Functions#sum} and {@link Functions#mean}. */
public final class Elementwise {
  private final Atom atom;

  private Elementwise(Atom atom) {
    this.atom = atom;
  }

  /** Returns {@code z^2 / 2}. */
  public static Elementwise halfSquare() {
    return new Elementwise(Huber.SQUARE);
  }

  /** Returns {@code |z|}. */
  public static Elementwise absolute() {
    return new Elementwise(Interval.ABSOLUTE);
  }

  /** Returns {@code max(0, z)}. */
  public static Elementwise positivePart() {
    return new Elementwise(Interval.HINGE);
  }

  /** Returns {@code max(tau z, (tau - 1) z)}, for tau strictly between 0 and 1. */
  public static Elementwise quantile(double tau) {
    Checks.require(0 < tau && tau < 1, "the quantile", "strictly between 0 and 1", tau);
    return new Elementwise(new Interval(tau - 1, tau));
  }

  /** Returns {@code z^2 / 2} up to {@code |z| = delta}, continued linearly. */
  public static Elementwise huber(double delta) {
    return new Elementwise(new Huber(Checks.positive("Huber's delta", delta)));
  }

  /** Returns {@code log(1 + exp(z))}. */
  public static Elementwise softplus() {
    return new Elementwise(new Logistic());
  }

  /** Returns the weighted sum of this function over some values. */
  public double sum(double[] values, double[] weights) {
    Checks.require(
        weights.length == values.length,
        "the number of weights",
        "" + values.length,
        weights.length);
    return atom.value(values, weights);
  }

  /**
   * Returns the atom, for smal's own modules. It is no part of the API, and may change.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
  public Atom atom() {
    return atom;
  }
}
