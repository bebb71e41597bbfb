package io.smal.internal.problem;

import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;

/**
 * The coefficients of a linear model that are not zero, and its intercept.
 *
 * @param support distinct, in any order
 */
public record SparsePoint(int[] support, double[] values, double intercept) {
  public static final SparsePoint ORIGIN = new SparsePoint(new int[0], new double[0], 0);

  /** Reads so many coefficients, and the intercept if one follows them. */
  public static SparsePoint of(double[] x, int width) {
    int[] support = Vectors.support(x, width);
    return new SparsePoint(support, Maps.pick(x, support), x.length > width ? x[width] : 0);
  }

  /** Returns all the variables of a problem, whose last is the intercept if it has one. */
  public double[] dense(SeparableProblem problem) {
    double[] x = Maps.place(values, support, new double[problem.statement().variables()]);
    if (problem.loss().intercept() >= 0) {
      x[problem.loss().intercept()] = intercept;
    }
    return x;
  }
}
