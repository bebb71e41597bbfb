package io.smal.internal.certificate;

/**
 * A proven lower bound on the optimum.
 *
 * @param value negative infinity if nothing is proven
 * @param dependent the free variables that were taken as exact combinations of others
 * @param illConditioned the variables behind {@link Obstacle#ILL_CONDITIONED}
 */
public record LowerBound(double value, Obstacle obstacle, int[] dependent, int[] illConditioned) {
  public static LowerBound of(double value) {
    return new LowerBound(value, Obstacle.NONE, new int[0], new int[0]);
  }

  /** Returns the higher of two bounds. The other's ill-conditioned variables are kept anyway. */
  LowerBound orBetter(LowerBound other) {
    boolean named = illConditioned.length > 0;
    return other.value > value
        ? other
        : new LowerBound(value, obstacle, dependent, named ? illConditioned : other.illConditioned);
  }

  public static LowerBound none(Obstacle obstacle) {
    return new LowerBound(Double.NEGATIVE_INFINITY, obstacle, new int[0], new int[0]);
  }
}
