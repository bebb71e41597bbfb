package io.smal.internal.atom;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weighted sum of the Euclidean norms of groups of consecutive rows: U is a unit ball for each
 * group. The rows of a group all have its weight.
 *
 * @param starts where each group starts, and then where the last one ends
 */
public record Balls(int[] starts) implements Atom, Atom.Norm {
  /** A projected u can fall this far short of the boundary by rounding. */
  private static final double BOUNDARY_ROUNDING = 1e-12;

  public int groups() {
    return starts.length - 1;
  }

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    for (int group = 0; group < groups(); group++) {
      double shrink = 1 / divisor(smoother, z, group);
      for (int i = starts[group]; i < starts[group + 1]; i++) {
        u[i] = shrink * shifted(smoother, z, i);
      }
    }
  }

  private static double shifted(Smoother smoother, double[] z, int row) {
    double centre = smoother.smoothing == Smoothing.SQRT ? 0 : smoother.centre[row];
    return centre + z[row] / smoother.eta(row);
  }

  /** What c + z / eta is divided by to give u. */
  private double divisor(Smoother smoother, double[] z, int group) {
    double squares = 0;
    for (int i = starts[group]; i < starts[group + 1]; i++) {
      double shifted = shifted(smoother, z, i);
      squares += shifted * shifted;
    }
    return Math.sqrt(smoother.smoothing == Smoothing.SQRT ? 1 + squares : Math.max(1, squares));
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    for (int group = 0; group < groups(); group++) {
      double product = 0;
      double distance = 0;
      for (int i = starts[group]; i < starts[group + 1]; i++) {
        product += u[i] * z[i];
        distance += (u[i] - smoother.centre[i]) * (u[i] - smoother.centre[i]);
      }
      double eta = smoother.eta(starts[group]);
      double weight = smoother.weights[starts[group]];
      if (smoother.smoothing == Smoothing.SQRT) {
        sums.exact += weight * length(z, group);
        sums.minorant += weight * product;
        sums.smoothed += weight * eta * (divisor(smoother, z, group) - 1);
      } else {
        sums.addCentred(weight * length(z, group), weight * product, weight * eta * distance);
      }
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new BallsConjugate(starts));
  }

  @Override
  public void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    for (int group = 0; group < groups(); group++) {
      double divisor = divisor(smoother, z, group);
      double height = smoother.weights[starts[group]] / (divisor * smoother.eta(starts[group]));
      Arrays.fill(curvature.diagonal(), starts[group], starts[group + 1], height);
      if (divisor > 1) {
        curvature.addOuter(-height, u, starts[group], starts[group + 1]);
      }
    }
  }

  private double length(double[] z, int group) {
    double squares = 0;
    for (int i = starts[group]; i < starts[group + 1]; i++) {
      squares += z[i] * z[i];
    }
    return Math.sqrt(squares);
  }

  @Override
  public Optional<int[]> euclideanGroups() {
    return Optional.of(starts);
  }

  @Override
  public int[] kinkBlocks(int rows) {
    return starts;
  }

  @Override
  public boolean isInterior(double[] u, int from, int to) {
    double squares = 0;
    for (int i = from; i < to; i++) {
      squares += u[i] * u[i];
    }
    return squares < 1 - BOUNDARY_ROUNDING;
  }

  @Override
  public boolean nonnegative() {
    return true;
  }

  @Override
  public void shareEta(double[] eta) {
    for (int group = 0; group < groups(); group++) {
      double least = Arrays.stream(eta, starts[group], starts[group + 1]).min().orElse(1);
      Arrays.fill(eta, starts[group], starts[group + 1], least);
    }
  }

  @Override
  public Optional<Atom> onRows(int[] rows) {
    IntStream.Builder kept = IntStream.builder();
    for (int k = 0, group = -1; k < rows.length; k++) {
      if (group < 0 || rows[k] >= starts[group + 1]) {
        kept.add(k);
        do {
          group++;
        } while (rows[k] >= starts[group + 1]);
      }
    }
    return Optional.of(new Balls(kept.add(rows.length).build().toArray()));
  }

  @Override
  public Optional<Norm> norm() {
    return Optional.of(this);
  }

  @Override
  public double support(double[] r, double[] weights, double level) {
    double largest = 0;
    for (int group = 0; group < groups(); group++) {
      largest = Math.max(largest, length(r, group) / weights[starts[group]]);
    }
    return largest * level;
  }

  @Override
  public double reach(double weight, double level) {
    return level / weight;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Balls balls && Arrays.equals(starts, balls.starts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(starts);
  }
}
