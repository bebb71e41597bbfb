package io.smal.internal.atom;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;

/** Zero on the capped simplex, or with {@code absolute} on the l1 ball. */
record SimplexConjugate(Simplex atom) implements Conjugate {
  @Override
  public void project(double[] u) {
    // Projecting a point that is inside but for rounding would spread it over every row.
    double gauge = gauge(u, new double[u.length]);
    double miss = atom.absolute() ? gauge - 1 : Math.max(gauge - 1, Math.abs(scale(u) - 1));
    if (!(miss <= 32 * Rounding.UNIT)) {
      atom.gradient(new Smoother(AffineMap.ones(u.length)), u.clone(), u, 0, u.length);
    }
  }

  /** The rows with room take over the mass, since a correction cannot then take all of it back. */
  @Override
  public void shrink(double[] u, double share) {
    double[] room = room(u);
    double spread = atom.absolute() ? 0 : (1 - share) / Vectors.dot(room, room, room.length);
    Arrays.setAll(u, i -> share * u[i] + spread * room[i] * room[i]);
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    CompensatedSum sizes = new CompensatedSum();
    double largest = 0;
    for (int i = 0; i < u.length; i++) {
      double size = Math.abs(u[i]) + radii[i];
      sizes.add(size);
      if (size != 0) {
        largest =
            u[i] >= radii[i] ? Math.max(largest, size / atom.caps()[i]) : Double.POSITIVE_INFINITY;
      }
    }
    return atom.absolute() ? sizes.value() : largest;
  }

  @Override
  public double scale(double[] u) {
    CompensatedSum sum = new CompensatedSum();
    for (double share : u) {
      sum.add(share);
    }
    return sum.value();
  }

  @Override
  public boolean surroundsZero() {
    return atom.absolute();
  }

  @Override
  public boolean endsAtZero() {
    return !atom.absolute();
  }

  @Override
  public double[] room(double[] u) {
    double[] room = slack(u);
    for (int i = 0; i < u.length; i++) {
      double size = Math.abs(u[i]);
      // No larger scale makes up for a row that passes its cap.
      double toCap = Math.max(atom.caps()[i] - size, EDGE_ROOM * EDGE_ROOM * size);
      room[i] += atom.absolute() ? size : Math.min(size, toCap);
    }
    return room;
  }

  @Override
  public double[] slack(double[] u) {
    double[] slack = new double[u.length];
    if (atom.absolute()) {
      Arrays.fill(slack, Math.max(0, 1 - gauge(u, slack)) / u.length);
    }
    return slack;
  }
}
