package io.smal.stress;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Condition numbers after scaling, by one-sided Jacobi rotations. They are good to about 1e15. */
final class Conditioning {
  private static final int SWEEPS = 12;

  private Conditioning() {}

  /** Scales each column to unit length, the intercept's among them, and centres none. */
  static double of(double[][] x, boolean intercept) {
    int p = x[0].length;
    double[][] columns =
        IntStream.range(0, intercept ? p + 1 : p)
            .mapToObj(j -> j < p ? Vectors.column(x, j) : Vectors.of(x.length, i -> 1))
            .map(Vectors::normalized)
            .toArray(double[][]::new);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int j = 0; j < columns.length; j++) {
        for (int k = 0; k < j; k++) {
          orthogonalize(columns[j], columns[k]);
        }
      }
    }
    DoubleSummaryStatistics squares =
        Arrays.stream(columns).mapToDouble(c -> Vectors.dot(c, c)).summaryStatistics();
    return Math.sqrt(squares.getMax() / squares.getMin());
  }

  private static void orthogonalize(double[] a, double[] b) {
    double product = Vectors.dot(a, b);
    if (product == 0) {
      return;
    }
    double angle = Math.atan(2 * product / (Vectors.dot(a, a) - Vectors.dot(b, b))) / 2;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    for (int i = 0; i < a.length; i++) {
      double first = a[i];
      a[i] = cos * first + sin * b[i];
      b[i] = cos * b[i] - sin * first;
    }
  }
}
