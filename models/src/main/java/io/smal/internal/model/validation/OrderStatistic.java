package io.smal.internal.model.validation;

/** Which held-out score to take as a threshold, so that the type I error is rarely above alpha. */
public final class OrderStatistic {
  /** Lets a tail that equals delta in exact arithmetic pass. */
  private static final double ROUNDING = 1 + 1e-12;

  private OrderStatistic() {}

  /** Returns the least n with {@code (1 - alpha)^n <= delta}. */
  public static long fewestRows(double alpha, double delta) {
    return Math.max(1, (long) Math.ceil(Math.log(delta * ROUNDING) / Math.log1p(-alpha)));
  }

  /**
   * Returns the least k with {@code P(Binomial(n, 1 - alpha) >= k) <= delta}.
   *
   * @param n at least {@link #fewestRows}
   */
  public static int rank(int n, double alpha, double delta) {
    double logOdds = Math.log(alpha) - Math.log1p(-alpha);
    double logMass = n * Math.log1p(-alpha);
    double tail = Math.exp(logMass);
    for (int k = n; k > 1; k--) {
      logMass += Math.log(k / (n - k + 1.0)) + logOdds;
      tail += Math.exp(logMass);
      if (tail > delta * ROUNDING) {
        return k;
      }
    }
    return 1;
  }
}
