package io.smal.internal.linalg;

import java.io.Serializable;

/** A sum in twice the working precision, with a bound on the error that is left. */
public final class CompensatedSum implements Serializable {
  private static final long serialVersionUID = 1;

  double high;
  double low;
  double error;

  public void add(double term) {
    add(term, 0);
  }

  public void addProduct(double a, double b) {
    double product = a * b;
    add(product, Rounding.ofProduct(a, b, product));
  }

  public void add(CompensatedSum other) {
    add(other.high, other.low);
    error += other.error;
  }

  void add(double term, double tail) {
    double sum = high + term;
    double carried = Rounding.ofSum(high, term, sum) + tail;
    high = sum;
    low += carried;
    error += Rounding.UNIT * (Math.abs(carried) + Math.abs(low));
  }

  /** Allows for a term that is known only to lie within so much of zero. */
  public void widen(double radius) {
    error += radius;
  }

  public double value() {
    return high + low;
  }

  /** Returns a number that the exact sum is at least. */
  public double least() {
    double value = value();
    return value - 2 * (error + Rounding.UNIT * Math.abs(value));
  }
}
