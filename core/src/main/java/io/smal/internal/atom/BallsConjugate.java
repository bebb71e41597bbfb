package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;
import java.util.Arrays;

/** Zero where each group of rows lies in the unit ball. */
record BallsConjugate(int[] starts) implements Conjugate {
  @Override
  public void project(double[] u) {
    for (int group = 0; group + 1 < starts.length; group++) {
      double length = length(u, group);
      for (int i = starts[group]; length > 1 && i < starts[group + 1]; i++) {
        u[i] /= length;
      }
    }
  }

  private double length(double[] u, int group) {
    CompensatedSum squares = new CompensatedSum();
    for (int i = starts[group]; i < starts[group + 1]; i++) {
      squares.add(u[i] * u[i]);
    }
    return Math.sqrt(squares.value());
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    double largest = 0;
    for (int group = 0; group + 1 < starts.length; group++) {
      largest = Math.max(largest, length(u, group) + length(radii, group));
    }
    return largest;
  }

  @Override
  public boolean surroundsZero() {
    return true;
  }

  @Override
  public double[] room(double[] u) {
    return inscribedBox(u, EDGE_ROOM);
  }

  @Override
  public double[] slack(double[] u) {
    return inscribedBox(u, 0);
  }

  private double[] inscribedBox(double[] u, double least) {
    double[] radii = new double[u.length];
    for (int group = 0; group + 1 < starts.length; group++) {
      double diagonal = Math.sqrt(starts[group + 1] - starts[group]);
      double radius = Math.max(least, 1 - length(u, group)) / diagonal;
      Arrays.fill(radii, starts[group], starts[group + 1], radius);
    }
    return radii;
  }
}
