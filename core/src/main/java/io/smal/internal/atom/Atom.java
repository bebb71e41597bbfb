package io.smal.internal.atom;

import java.util.Arrays;
import java.util.Optional;

/**
 * A convex function h of a vector z, and its smoothing h_eta.
 *
 * <p>A nonsmooth h is the maximum of {@code <u, z>} over a set U. Around a centre c in U, {@code
 * h_eta(z) = max <u, z> - eta/2 |u - c|^2}, whose gradient is {@code u = project_U(c + z / eta)}.
 */
public interface Atom {
  /** Writes the gradient of h_eta to u. Only a separable atom may be given part of the rows. */
  void gradient(Smoother smoother, double[] z, double[] u, int from, int to);

  /** Adds the values at z to the sums, given the gradient u there. */
  void addValues(Smoother smoother, double[] z, double[] u, Values sums);

  /** Describes the Hessian of h_eta at z, given the gradient u there. */
  void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature);

  /** Returns h(z), with an indicator counted as zero. */
  default double value(double[] z, double[] weights) {
    Smoother smoother = new Smoother(weights);
    double[] u = new double[z.length];
    Values sums = new Values();
    gradient(smoother, z, u, 0, z.length);
    addValues(smoother, z, u, sums);
    return sums.exact;
  }

  /** Returns h*. Without it a {@link Tangent} serves, whose dual cannot be corrected. */
  default Optional<Conjugate> conjugate() {
    return Optional.empty();
  }

  /** Returns whether each row's share of h is linear far from zero, as a robust loss's is. */
  default boolean robust() {
    return false;
  }

  /** Returns whether h is a weighted sum over the rows. Of the others, only groups have weights. */
  default boolean separable() {
    return false;
  }

  /** Returns whether h holds data for each row, so that it serves just those rows, in order. */
  default boolean holdsRowData() {
    return false;
  }

  /** Returns whether h is its own smoothing, and so needs neither eta nor a centre. */
  default boolean smooth() {
    return false;
  }

  /** Returns whether the smoothing has a centre. */
  default boolean centred() {
    return !smooth();
  }

  /** Returns whether {@link #curvature} uses {@link FiniteDifferences}, at a gradient a row. */
  default boolean differenced() {
    return false;
  }

  /** Returns whether h is never negative. */
  boolean nonnegative();

  /** Returns whether h is an indicator: a constraint whose multipliers are its centres. */
  default boolean indicator() {
    return false;
  }

  /** Returns by how much a row of an indicator has a forbidden sign. */
  default double excess(double z) {
    return 0;
  }

  /** Returns the multiplier nearest to u that a row of an indicator allows. */
  default double nearestMultiplier(double u) {
    return u;
  }

  /** Returns whether h is the weighted sum of z. */
  default boolean linear() {
    return false;
  }

  /** Returns whether h is the weighted sum of {@code z^2 / 2}, whose Hessian is constant. */
  default boolean quadratic() {
    return false;
  }

  /** Returns whether h is the weighted sum of {@code z^2 / 2} for small z. */
  default boolean quadraticNearZero() {
    return quadratic();
  }

  /** Returns whether h is the weighted sum of {@code |z|}. */
  default boolean l1Norm() {
    return false;
  }

  /** Returns whether h is the largest {@code |z|}. */
  default boolean maxNorm() {
    return false;
  }

  /** If h sums the Euclidean norms of groups of rows, returns their starts and the last end. */
  default Optional<int[]> euclideanGroups() {
    return Optional.empty();
  }

  /**
   * Returns the most that a unit of weight adds to the size of a starting objective. An exponential
   * needs this limit, since its value at a poor start says nothing of its optimum.
   */
  default double largestStart() {
    return Double.POSITIVE_INFINITY;
  }

  /** Returns the least change in a row that matters to h, which is zero if h sets no unit. */
  default double rowUnit() {
    return 0;
  }

  /** Returns the starts, and the last end, of the blocks of rows at whose zero h has a kink. */
  default int[] kinkBlocks(int rows) {
    return new int[1];
  }

  /**
   * Returns whether u lies strictly inside U on one of the {@link #kinkBlocks}. By complementary
   * slackness, u is then a subgradient only where the block is zero.
   */
  default boolean isInterior(double[] u, int from, int to) {
    return false;
  }

  /** Makes eta equal among the rows that are projected together. */
  default void shareEta(double[] eta) {
    if (!separable()) {
      Arrays.fill(eta, Arrays.stream(eta).average().orElse(1));
    }
  }

  /** Returns h on the given rows alone, if rows that are always zero can be left out. */
  default Optional<Atom> onRows(int[] rows) {
    return Optional.empty();
  }

  /** Returns the atom as a norm, if a limit on h confines z to a ball. */
  default Optional<Norm> norm() {
    return Optional.empty();
  }

  /** A norm |z| that h bounds, with each row of z taken with its weight. */
  interface Norm {
    /** Returns the maximum of {@code <r, z>} over {@code h(z) <= level}. */
    double support(double[] r, double[] weights, double level);

    /** Returns the largest size of a row of the given weight, over {@code h(z) <= level}. */
    double reach(double weight, double level);
  }

  /** Receives a Hessian as a diagonal plus terms of rank one. */
  interface Curvature {
    /** Returns the diagonal, zero at first, to be written with the row weights included. */
    double[] diagonal();

    /** Adds {@code factor v v'}, where v is zero outside the given rows. */
    void addOuter(double factor, double[] v, int from, int to);
  }
}
