package io.smal.internal.linalg;

import java.io.Serializable;

/** A {@link CompensatedSum} for each index. */
public final class CompensatedVector implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] high;
  private final double[] low;
  private final double[] error;

  public CompensatedVector(int length) {
    high = new double[length];
    low = new double[length];
    error = new double[length];
  }

  public void add(int index, double term) {
    add(index, term, 0);
  }

  /** Adds {@code a (b + tail)}. The product with the tail is rounded, so that should be small. */
  public void addProduct(int index, double a, double b, double tail) {
    double product = a * b;
    double small = a * tail;
    double rest = Rounding.ofProduct(a, b, product) + small;
    add(index, product, rest);
    error[index] += Rounding.UNIT * (Math.abs(small) + Math.abs(rest));
  }

  /** Adds a multiple of an entry of another vector. */
  public void add(int index, double factor, CompensatedVector other, int entry) {
    addProduct(index, factor, other.high[entry], other.low[entry]);
    error[index] += Math.abs(factor) * other.error[entry];
  }

  void add(int index, CompensatedSum sum) {
    add(index, sum.high, sum.low);
    error[index] += sum.error;
  }

  private void add(int index, double term, double tail) {
    double sum = high[index] + term;
    double carried = Rounding.ofSum(high[index], term, sum) + tail;
    high[index] = sum;
    low[index] += carried;
    error[index] += Rounding.UNIT * (Math.abs(carried) + Math.abs(low[index]));
  }

  /** Allows for a term that is known only to lie within so much of zero. */
  public void widen(int index, double radius) {
    error[index] += radius;
  }

  public void clear(int index) {
    high[index] = low[index] = error[index] = 0;
  }

  public int length() {
    return high.length;
  }

  public double value(int index) {
    return high[index] + low[index];
  }

  /** Returns the most by which the exact sum can differ from {@link #value}. */
  public double radius(int index) {
    return 2 * (error[index] + Rounding.UNIT * Math.abs(value(index)));
  }
}
