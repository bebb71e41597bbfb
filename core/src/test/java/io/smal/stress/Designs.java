package io.smal.stress;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Matrices of features, by row. Columns are dependent either exactly or well above rounding. */
final class Designs {
  private Designs() {}

  interface Entry {
    double at(int row, int column);
  }

  static double[][] of(int n, int p, Entry entry) {
    return IntStream.range(0, n)
        .mapToObj(i -> Vectors.of(p, j -> entry.at(i, j)))
        .toArray(double[][]::new);
  }

  /** Mildly correlated columns of about unit size. */
  static double[][] ordinary(Draw draw, int n, int p) {
    double[] common = draw.gaussians(n);
    double correlation = draw.uniform(0, 1);
    return of(n, p, (i, j) -> correlation * common[i] + draw.gaussian());
  }

  /** Ordinary columns in one unit far from 1, or each in its own, and sometimes with zeros. */
  static double[][] scaled(Draw draw, int n, int p) {
    double unit = draw.powerOfTen(-6, 6);
    double spread = draw.pick(0.1, 0.1, 2.0);
    double[] units = Vectors.of(p, j -> unit * draw.powerOfTen(-spread, spread));
    double density = draw.pick(1.0, 1.0, 0.6);
    double[][] x = ordinary(draw, n, p);
    return of(n, p, (i, j) -> draw.chance(density) ? units[j] * x[i][j] : 0);
  }

  /** The powers of years, of Unix timestamps, or of a count. */
  static double[][] polynomial(Draw draw, int n) {
    double first = draw.pick(1950.0, 2000.0, 1.7e9, 1.7e9, 1.0);
    double step = first > 1e9 ? draw.pick(60, 3600, 86_400, 2_592_000) : 1;
    int degree = draw.integer(2, first == 1 ? 9 : 5);
    return of(n, degree, (i, j) -> Math.pow(first + step * i, j + 1));
  }

  /** Ordinary columns, of which the last nearly repeats one other or the sum of two. */
  static double[][] nearTwins(Draw draw, int n, int p) {
    double distance = draw.powerOfTen(-13, -3);
    double second = p > 2 ? draw.integer(0, 1) : 0;
    double[][] x = ordinary(draw, n, p);
    for (double[] row : x) {
      row[p - 1] = row[0] + second * row[1] + distance * draw.gaussian();
    }
    return x;
  }

  /** Random singular vectors, with singular values that fall evenly or only at the last. */
  static double[][] singularValues(Draw draw, int n, int p) {
    double least = draw.powerOfTen(-13, -2);
    boolean evenly = draw.chance(0.6);
    double[] values =
        Vectors.of(p, k -> evenly ? Math.pow(least, k / (p - 1.0)) : k < p - 1 ? 1 : least);
    double[][] left = orthonormal(draw, p, n);
    double[][] right = orthonormal(draw, p, p);
    return of(n, p, (i, j) -> Vectors.dot(values, Vectors.of(p, k -> left[k][i] * right[k][j])));
  }

  private static double[][] orthonormal(Draw draw, int count, int length) {
    double[][] vectors = new double[count][];
    for (int k = 0; k < count; k++) {
      double[] vector = draw.gaussians(length);
      for (int l = 0; l < k; l++) {
        Vectors.addTo(vector, -Vectors.dot(vector, vectors[l]), vectors[l]);
      }
      vectors[k] = Vectors.normalized(vector);
    }
    return vectors;
  }

  /** Ordinary columns, the first and some others far from zero. */
  static double[][] offsets(Draw draw, int n, int p) {
    double[] means = Vectors.of(p, j -> j == 0 || draw.chance(0.4) ? draw.powerOfTen(2, 11) : 0);
    return of(n, p, (i, j) -> means[j] + draw.gaussian());
  }

  /** A full set of indicators for one or two factors, and then an ordinary column. */
  static double[][] dummies(Draw draw, int n) {
    int first = draw.integer(2, 4);
    int second = draw.pick(0, 2, 3);
    double[][] x = new double[n][first + second + 1];
    for (int i = 0; i < n; i++) {
      x[i][i % first] = 1;
      if (second > 0) {
        x[i][first + draw.integer(0, second - 1)] = 1;
      }
      x[i][first + second] = draw.gaussian();
    }
    return x;
  }

  /** Columns of eighths, of which the last is exactly a copy, a combination or a constant. */
  static double[][] duplicates(Draw draw, int n, int p) {
    double[][] x = of(n, p, (i, j) -> Math.rint(8 * draw.gaussian()) / 8);
    double first = draw.pick(1, 1, -3, 0);
    double second = p > 2 ? draw.pick(0, 0, 1) : 0;
    double constant = draw.pick(0, 0, 32);
    Arrays.stream(x).forEach(row -> row[p - 1] = first * row[0] + second * row[1] + constant);
    return x;
  }
}
