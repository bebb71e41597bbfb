package io.smal.internal.spark;

import java.util.Arrays;

/** The terms' Hessians in some increasing variables, from an answer to {@code Derivatives}. */
record Hessians(int[] variables, double[][][] sums) {
  static final Hessians NONE = new Hessians(new int[0], new double[0][][]);

  boolean cover(int[] wanted) {
    return Arrays.stream(wanted).allMatch(j -> Arrays.binarySearch(variables, j) >= 0);
  }

  /** Adds a multiple of one term's Hessian, in variables that are covered. */
  void addTo(double[][] lower, int term, double factor, int[] wanted) {
    int[] at = Arrays.stream(wanted).map(j -> Arrays.binarySearch(variables, j)).toArray();
    for (int a = 0; a < at.length; a++) {
      double[] row = sums[term][Question.Derivatives.HESSIAN + at[a]];
      for (int b = 0; b <= a; b++) {
        lower[a][b] += factor * row[at[b]];
      }
    }
  }
}
