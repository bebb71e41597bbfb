package io.smal.internal.atom;

import java.util.Arrays;
import java.util.Optional;

/**
 * The mean of the largest rows: U is {@code 0 <= u <= caps, sum u = 1}.
 *
 * <p>Caps of one give the maximum, and probabilities over the tail's share give CVaR. With {@code
 * absolute}, the rows count by size, and U is the l1 ball: the caps must then be one.
 */
public record Simplex(double[] caps, boolean absolute) implements Atom, Atom.Norm {
  /** A projected u can fall this far short of the boundary by rounding. */
  private static final double BOUNDARY_ROUNDING = 1e-12;

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    for (int i = 0; i < u.length; i++) {
      u[i] = smoother.centre[i] + z[i] / smoother.eta(i);
    }
    if (absolute && mass(u, 0) <= 1) {
      return;
    }
    // The second round removes the rounding error that a large threshold leaves in the sum.
    Tail tail = new Tail(u, caps, absolute);
    double coarse = tail.threshold(0);
    double fine = tail.threshold(coarse);
    for (int i = 0; i < u.length; i++) {
      double share = Math.min(caps[i], Math.max(0, size(u[i]) - coarse - fine));
      u[i] = absolute ? Math.copySign(share, u[i]) : share;
    }
  }

  private double size(double value) {
    return absolute ? Math.abs(value) : value;
  }

  private double mass(double[] w, double threshold) {
    double mass = 0;
    for (double value : w) {
      mass += Math.max(0, size(value) - threshold);
    }
    return mass;
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    sums.addCentred(value(z), smoother, z, u);
    for (int i = 0; i < u.length; i++) {
      sums.curvedRows += u[i] != 0 && Math.abs(u[i]) < caps[i] ? 1 : 0;
    }
  }

  /** {@code t + sum cap max(0, z - t)} at the boundary row t. */
  private double value(double[] z) {
    double boundary = boundary(z, caps, absolute);
    double value = boundary;
    for (int i = 0; i < z.length; i++) {
      value += caps[i] * Math.max(0, size(z[i]) - boundary);
    }
    return value;
  }

  /** Returns, by selection, the least row above which the caps sum to less than one. */
  public static double boundary(double[] z, double[] caps, boolean absolute) {
    return new Tail(z, caps, absolute).boundary();
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new SimplexConjugate(this));
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    double height = 1 / smoother.eta(0);
    if (isInterior(u, 0, u.length)) {
      Arrays.fill(curvature.diagonal(), height);
      return;
    }
    double[] signs = new double[u.length];
    int inside = 0;
    for (int i = 0; i < u.length; i++) {
      if (u[i] != 0 && Math.abs(u[i]) < caps[i]) {
        curvature.diagonal()[i] = height;
        signs[i] = Math.signum(u[i]);
        inside++;
      }
    }
    if (inside > 0) {
      curvature.addOuter(-height / inside, signs, 0, u.length);
    }
  }

  @Override
  public boolean maxNorm() {
    return absolute;
  }

  @Override
  public int[] kinkBlocks(int rows) {
    return absolute ? new int[] {0, rows} : new int[1];
  }

  @Override
  public boolean isInterior(double[] u, int from, int to) {
    return absolute && mass(u, 0) < 1 - BOUNDARY_ROUNDING;
  }

  @Override
  public boolean nonnegative() {
    return absolute;
  }

  @Override
  public Optional<Atom> onRows(int[] rows) {
    return absolute && rows.length > 0
        ? Optional.of(new Simplex(Arrays.copyOf(caps, rows.length), true))
        : Optional.empty();
  }

  @Override
  public Optional<Norm> norm() {
    return absolute ? Optional.of(this) : Optional.empty();
  }

  @Override
  public double support(double[] r, double[] weights, double level) {
    return mass(r, 0) * level;
  }

  @Override
  public double reach(double weight, double level) {
    return level;
  }
}
