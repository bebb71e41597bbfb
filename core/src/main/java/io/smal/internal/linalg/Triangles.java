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

  /** Does what {@link DenseElimination#eliminate} describes. */
  public static boolean eliminate(double[][] lower, int order, int pivots) {
    for (int j = 0; j < pivots; j++) {
      subtractProducts(lower, order, j, j);
      if (!(lower[j][j] > 0)) {
        return false;
      }
      lower[j][j] = Math.sqrt(lower[j][j]);
      double inverse = 1 / lower[j][j];
      for (int i = j + 1; i < order; i++) {
        lower[i][j] *= inverse;
      }
    }
    for (int j = pivots; j < order; j++) {
      subtractProducts(lower, order, j, pivots);
    }
    return true;
  }

  /** Takes from column j the products of the rows' first entries, in four sums at a time. */
  private static void subtractProducts(double[][] lower, int order, int j, int length) {
    double[] pivot = lower[j];
    int i = j;
    for (; i + 3 < order; i += 4) {
      double[] a = lower[i];
      double[] b = lower[i + 1];
      double[] c = lower[i + 2];
      double[] d = lower[i + 3];
      double sumA = 0;
      double sumB = 0;
      double sumC = 0;
      double sumD = 0;
      for (int k = 0; k < length; k++) {
        sumA += a[k] * pivot[k];
        sumB += b[k] * pivot[k];
        sumC += c[k] * pivot[k];
        sumD += d[k] * pivot[k];
      }
      a[j] -= sumA;
      b[j] -= sumB;
      c[j] -= sumC;
      d[j] -= sumD;
    }
    for (; i < order; i++) {
      lower[i][j] -= Vectors.dot(lower[i], pivot, length);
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
