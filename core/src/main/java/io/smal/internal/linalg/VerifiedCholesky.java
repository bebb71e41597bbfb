package io.smal.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * A Cholesky factor that proves columns independent, and leaves out those for which it cannot.
 *
 * <p>Let G be the exact Gram matrix of k columns, scaled to magnitudes of at most one. Rounding
 * moves the computed matrix and its factor by less than c in norm, so if {@code G - 2c I} has the
 * computed factor L, then {@code G >= (L L' + c I) / 4}. A column whose pivot is not positive lies
 * within about the root of c of the span of those before it.
 */
public final class VerifiedCholesky {
  /** The most relative error of one operation on pairs of doubles. */
  private static final double DOUBLED_UNIT = 8 * Rounding.UNIT * Rounding.UNIT;

  private final double[] scales;
  private final double shift;
  private final List<double[]> highs = new ArrayList<>();
  private final List<double[]> lows = new ArrayList<>();
  private final List<Integer> leftOut = new ArrayList<>();
  private final int[] kept;

  /**
   * Factors a matrix.
   *
   * @param quickly a faster factorisation in working precision, which fails at a bad pivot
   */
  public VerifiedCholesky(GramMatrix gram, Predicate<double[][]> quickly) {
    this(gram, quickly, column -> true);
  }

  private VerifiedCholesky(GramMatrix gram, Predicate<double[][]> quickly, IntPredicate among) {
    int order = gram.order();
    shift = order * (gram.terms + order + 16.0) * (gram.isDoubled() ? DOUBLED_UNIT : Rounding.UNIT);
    scales = new double[order];
    for (int a = 0; a < order; a++) {
      // A power of two, so that scaling is exact.
      int exponent = Math.getExponent(Math.sqrt(gram.magnitudes[a]));
      boolean counts = among.test(a) && gram.magnitudes[a] > Vectors.LEAST_SQUARE;
      scales[a] = counts ? Math.scalb(0.5, -exponent) : 0;
    }
    kept = Maps.range(order);
    if (gram.isDoubled() || !factorWhole(gram, quickly)) {
      for (int column = 0; column < order; column++) {
        append(gram, column);
      }
    }
  }

  /** Factors some of a matrix's columns, and leaves out the others. */
  public static VerifiedCholesky among(GramMatrix gram, BitSet columns) {
    return new VerifiedCholesky(gram, lower -> false, columns::get);
  }

  private boolean factorWhole(GramMatrix gram, Predicate<double[][]> quickly) {
    double[][] lower = new double[gram.order()][];
    for (int a = 0; a < lower.length; a++) {
      lower[a] = scaledRow(gram.high, a, a);
      lower[a][a] -= 2 * shift;
    }
    return quickly.test(lower) && highs.addAll(Arrays.asList(lower));
  }

  /** Returns a column's products with the first columns kept, and then with itself. */
  private double[] scaledRow(double[][] lower, int column, int count) {
    double[] row = new double[count + 1];
    for (int b = 0; b <= count; b++) {
      int other = b < count ? kept[b] : column;
      row[b] = lower[column][other] * scales[column] * scales[other];
    }
    return row;
  }

  private void append(GramMatrix gram, int column) {
    int rank = rank();
    double[] high = scaledRow(gram.high, column, rank);
    double[] low = gram.isDoubled() ? scaledRow(gram.low, column, rank) : new double[0];
    if (gram.isDoubled() ? eliminateDoubled(high, low) : eliminate(high)) {
      kept[rank] = column;
      highs.add(high);
      lows.add(low);
    } else {
      leftOut.add(column);
    }
  }

  private boolean eliminate(double[] row) {
    int last = rank();
    for (int j = 0; j < last; j++) {
      row[j] = (row[j] - Vectors.dot(row, highs.get(j), j)) / highs.get(j)[j];
    }
    row[last] = Math.sqrt(row[last] - 2 * shift - Vectors.dot(row, row, last));
    return row[last] > 0;
  }

  private boolean eliminateDoubled(double[] high, double[] low) {
    int last = rank();
    for (int j = 0; j < last; j++) {
      subtractDot(high, low, highs.get(j), lows.get(j), j);
      divide(high, low, j, highs.get(j)[j], lows.get(j)[j]);
    }
    subtractDot(high, low, high, low, last);
    double pivot = high[last] - 2 * shift;
    double tail = Rounding.ofSum(high[last], -2 * shift, pivot) + low[last];
    double root = Math.sqrt(pivot + tail);
    double square = root * root;
    high[last] = root;
    low[last] = ((pivot - square) - Rounding.ofProduct(root, root, square) + tail) / (2 * root);
    return root > 0;
  }

  /** Subtracts from entry j of a row the product of the first j entries of two rows. */
  private static void subtractDot(
      double[] high, double[] low, double[] otherHigh, double[] otherLow, int j) {
    double whole = high[j];
    double rest = low[j];
    for (int k = 0; k < j; k++) {
      double product = high[k] * otherHigh[k];
      double tail = Rounding.ofProduct(high[k], otherHigh[k], product);
      tail += high[k] * otherLow[k] + low[k] * otherHigh[k];
      double sum = whole - product;
      rest += Rounding.ofSum(whole, -product, sum) - tail;
      whole = sum + rest;
      rest = Rounding.ofSum(sum, rest, whole);
    }
    high[j] = whole;
    low[j] = rest;
  }

  private static void divide(double[] high, double[] low, int j, double byHigh, double byLow) {
    double quotient = high[j] / byHigh;
    double product = quotient * byHigh;
    double remainder = (high[j] - product) - Rounding.ofProduct(quotient, byHigh, product);
    low[j] = (remainder + low[j] - quotient * byLow) / byHigh;
    high[j] = quotient;
  }

  public int rank() {
    return highs.size();
  }

  /** Returns the columns that could not be proven independent of those before them. */
  public int[] leftOut() {
    return leftOut.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Returns about the inverse of a column's magnitude, or zero for a column of zeros. */
  public double scale(int column) {
    return scales[column];
  }

  /** Returns about {@code G^-1 b} on the kept columns, with zeros on the others. */
  public double[] solve(double[] b) {
    double[] scaled = new double[rank()];
    Arrays.setAll(scaled, a -> scales[kept[a]] * b[kept[a]]);
    Triangles.solve(highs.toArray(double[][]::new), scaled);
    return unscaled(scaled);
  }

  private double[] unscaled(double[] scaled) {
    double[] whole = new double[scales.length];
    for (int a = 0; a < scaled.length; a++) {
      whole[kept[a]] = scales[kept[a]] * scaled[a];
    }
    return whole;
  }

  /** Returns a bound on {@code sqrt(b' G^-1 b)} over the kept columns, for every b in the sums. */
  public double inverseNorm(CompensatedVector b) {
    double[] solved = new double[rank()];
    double[] radii = new double[rank()];
    double[] reach = new double[rank()];
    for (int a = 0; a < solved.length; a++) {
      double[] row = highs.get(a);
      solved[a] = (scales[kept[a]] * b.value(kept[a]) - Vectors.dot(row, solved, a)) / row[a];
      radii[a] = scales[kept[a]] * b.radius(kept[a]);
      reach[a] = (radii[a] + Vectors.dotOfSizes(row, reach, a)) / row[a];
    }
    // A triangular solve is exact for an L that errs by under sqrt(k c) in norm. The radii go
    // through
    // L with every sign against them, or else are charged at the least eigenvalue.
    double slack = 1 + Math.sqrt(scales.length);
    double ofRadii = Vectors.length(radii) / Math.sqrt(shift);
    ofRadii = slack * Vectors.length(reach) < ofRadii ? slack * Vectors.length(reach) : ofRadii;
    return 2 * (slack * Vectors.length(solved) + ofRadii);
  }

  /**
   * Returns column a of {@code L^-T}: the kept columns' combinations that are about orthonormal.
   */
  public double[] orthonormalCombination(int a) {
    double[] scaled = new double[a + 1];
    scaled[a] = 1;
    for (int i = a; i >= 0; i--) {
      double[] row = highs.get(i);
      scaled[i] /= row[i];
      for (int j = 0; j < i; j++) {
        scaled[j] -= scaled[i] * row[j];
      }
    }
    return unscaled(scaled);
  }

  /** Returns the combination of a left-out column and the kept ones that is about the shortest. */
  public double[] nullVector(GramMatrix gram, int column) {
    double[] products = new double[scales.length];
    for (int b = 0; b < products.length; b++) {
      products[b] = -gram.high[Math.max(b, column)][Math.min(b, column)];
    }
    double[] vector = solve(products);
    vector[column] = 1;
    return vector;
  }
}
