package io.smal.internal.model.kernel;

/**
 * A running sum in about twice a double's precision. After n terms it errs by at most {@code (n
 * ULP)^2} times the sum of their sizes.
 */
final class DoubleDouble {
  /** Twice the relative error of one rounding. */
  static final double ULP = Math.ulp(1.0);

  private double high;
  private double low;

  void add(double term) {
    double sum = high + term;
    double taken = sum - high;
    low += (high - (sum - taken)) + (term - taken);
    high = sum;
  }

  void addProduct(double a, double b) {
    double product = a * b;
    add(product);
    low += Math.fma(a, b, -product);
  }

  void addProduct(double a, DoubleDouble b) {
    addProduct(a, b.high);
    low += a * b.low;
  }

  /** Returns this to a power of at least 1. */
  DoubleDouble power(int exponent) {
    DoubleDouble power = this;
    for (int k = 1; k < exponent; k++) {
      DoubleDouble next = new DoubleDouble();
      next.addProduct(high, power);
      next.addProduct(low, power);
      power = next;
    }
    return power;
  }

  double value() {
    return high + low;
  }
}
