package io.smal.internal.inner.dual;

import io.smal.internal.atom.Interval;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Minimises {@code sum w h(z) + sum d x^2 / 2}, where h is an interval's and the rows are sparse,
 * by exact steps in one row's u at a time. Throughout, {@code x = -A'(w u) / d}.
 *
 * <p>An intercept has no d. It is the multiplier of {@code sum w sign u = 0} in an augmented
 * Lagrangian, and moves after each sweep.
 */
public final class DualAscent {
  /** The order is random, since correlated neighbours slow a cycle, but the same in every run. */
  private static final long SEED = 1;

  /** The intercept's rho over a row's mean curvature. It shortens each step by this share. */
  private static final double INTERCEPT_SHARE = 0.1;

  /** Over-relaxation converges below two, and speeds up rows that are coupled. */
  private static final double RELAXATION = 1.3;

  /** So many rows are visited in the order of memory, which is far quicker to read. */
  private static final int RUN = 8;

  private final AffineMap map;
  private final SparseMatrix matrix;
  private final Interval atom;
  private final double[] weights;
  private final double[] roots;

  /** The matrix's entries for the variables {@code t = sqrt(d) x}. */
  private final double[] values;

  private final double[] t;
  private final double[] u;

  /** How far each row falls as its u rises by one. */
  private final double[] curvatures;

  private final double rho;
  private final int[] order;
  private final SplittableRandom random = new SplittableRandom(SEED);
  private int active;
  private double intercept;
  private double imbalance;
  private double largestViolation = Double.POSITIVE_INFINITY;

  /**
   * Starts from some duals, and the intercept of a point.
   *
   * @param map with a sparse matrix
   * @param ridge d, which is positive for each of the matrix's columns
   */
  public DualAscent(
      AffineMap map, Interval atom, double[] weights, double[] ridge, double[] duals, double[] x) {
    this.map = map;
    this.atom = atom;
    this.weights = weights;
    matrix = (SparseMatrix) map.matrix();
    roots = Arrays.stream(ridge, 0, matrix.columns()).map(Math::sqrt).toArray();
    double[] factors = new double[roots.length];
    Arrays.setAll(factors, j -> map.scales()[j] / roots[j]);
    values = new double[matrix.values().length];
    curvatures = new double[map.rows()];
    for (int i = 0; i < curvatures.length; i++) {
      curvatures[i] = scaleRow(i, factors);
    }
    double mean = Arrays.stream(curvatures).average().orElse(0);
    rho = map.intercept() < 0 ? 0 : INTERCEPT_SHARE * mean;
    Arrays.setAll(curvatures, i -> weights[i] * (curvatures[i] + rho));
    t = new double[roots.length];
    u = new double[curvatures.length];
    for (int i = 0; i < u.length; i++) {
      move(i, atom.nearestMultiplier(duals[i]));
    }
    intercept = map.intercept() < 0 ? 0 : x[map.intercept()] - centring(x);
    order = Maps.range(u.length);
    active = order.length;
  }

  /** Fills a row of the values, and returns its squared length. */
  private double scaleRow(int row, double[] factors) {
    int[] indices = matrix.indices();
    double[] given = matrix.values();
    double squares = 0;
    for (int k = matrix.start(row), end = matrix.end(row); k < end; k++) {
      values[k] = given[k] * factors[indices[k]];
      squares += values[k] * values[k];
    }
    return squares;
  }

  /** The rows here are not centred, since that would fill them. */
  private double centring(double[] x) {
    double sum = 0;
    for (int j = 0; j < t.length; j++) {
      sum += map.shift()[j] * map.scales()[j] * x[j];
    }
    return sum;
  }

  /** Makes every row active again. */
  public void admitAll() {
    active = order.length;
  }

  /** Returns the share of the rows that a sweep visits. */
  public double activeShare() {
    return (double) active / order.length;
  }

  /**
   * Steps once in each active row, and returns their part of the gap as it was when each was
   * visited. A row is skipped from then on if it is further from its kink than any row was on the
   * wrong side of its own.
   */
  public double sweep() {
    double restingMargin = largestViolation;
    double gap = 0;
    largestViolation = 0;
    shuffle();
    int kept = 0;
    for (int at = 0; at < active; at++) {
      int i = order[at];
      double z = row(i);
      double end = z > 0 ? atom.upper() : atom.lower();
      if (u[i] != end && z != 0) {
        gap += weights[i] * (end - u[i]) * z;
        largestViolation = Math.max(largestViolation, Math.abs(z));
        move(i, atom.nearestMultiplier(u[i] + RELAXATION * z / curvatures[i]));
      } else if (Math.abs(z) > restingMargin) {
        continue;
      }
      order[at] = order[kept];
      order[kept++] = i;
    }
    active = kept;
    gap += Math.abs(intercept * imbalance);
    intercept -= rho * imbalance;
    return gap;
  }

  /** Puts runs of rows in a random order. */
  private void shuffle() {
    Arrays.sort(order, 0, active);
    for (int run = active / RUN - 1; run > 0; run--) {
      int other = random.nextInt(run + 1);
      for (int k = 0; k < RUN; k++) {
        int row = order[run * RUN + k];
        order[run * RUN + k] = order[other * RUN + k];
        order[other * RUN + k] = row;
      }
    }
  }

  private double row(int i) {
    int[] indices = matrix.indices();
    double even = 0;
    double odd = 0;
    int k = matrix.start(i);
    int end = matrix.end(i);
    for (; k + 1 < end; k += 2) {
      even += values[k] * t[indices[k]];
      odd += values[k + 1] * t[indices[k + 1]];
    }
    even += k < end ? values[k] * t[indices[k]] : 0;
    return map.signs()[i] * (even + odd + intercept - rho * imbalance) + map.offsets()[i];
  }

  private void move(int i, double dual) {
    double change = weights[i] * map.signs()[i] * (dual - u[i]);
    u[i] = dual;
    imbalance += change;
    int[] indices = matrix.indices();
    for (int k = matrix.start(i), end = change == 0 ? 0 : matrix.end(i); k < end; k++) {
      t[indices[k]] -= change * values[k];
    }
  }

  /** Returns u itself. */
  public double[] duals() {
    return u;
  }

  /** Writes the point, with the intercept of the map's centred columns. */
  public void point(double[] x) {
    for (int j = 0; j < t.length; j++) {
      x[j] = t[j] / roots[j];
    }
    if (map.intercept() >= 0) {
      x[map.intercept()] = intercept + centring(x);
    }
  }
}
