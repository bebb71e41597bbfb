package io.smal.internal.linalg;

/** Lower triangles of symmetric matrices, where row i has i + 1 entries. */
public final class Triangles {
  private Triangles() {}

  public static double[][] create(int order) {
    double[][] lower = new double[order][];
    for (int i = 0; i < order; i++) {
      lower[i] = new double[i + 1];
    }
    return lower;
  }

  /** Adds {@code factor v v'} to the leading block. */
  public static void addOuter(double factor, double[] v, double[][] lower) {
    int first = 0;
    while (first < v.length && v[first] == 0) {
      first++;
    }
    for (int a = first; a < v.length; a++) {
      double height = factor * v[a];
      double[] row = lower[a];
      if (height != 0) {
        for (int b = first; b <= a; b++) {
          row[b] += height * v[b];
        }
      }
    }
  }

  /** Overwrites b with the solution of {@code L L' x = b}. */
  public static void solve(double[][] factor, double[] b) {
    for (int i = 0; i < factor.length; i++) {
      b[i] = (b[i] - Vectors.dot(factor[i], b, i)) / factor[i][i];
    }
    for (int i = factor.length - 1; i >= 0; i--) {
      double[] row = factor[i];
      double solved = b[i] / row[i];
      b[i] = solved;
      for (int j = 0; j < i; j++) {
        b[j] -= solved * row[j];
      }
    }
  }
}
