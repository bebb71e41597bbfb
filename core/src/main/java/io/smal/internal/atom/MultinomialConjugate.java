package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;

/**
 * The sum over observations of {@code w sum p log p}. The other classes have {@code p = u / w >=
 * 0}, and the observation's own class has what they leave of 1.
 */
record MultinomialConjugate(int others, double[] weights) implements Conjugate {
  @Override
  public void project(double[] u) {
    for (int i = 0, first = 0; i < weights.length; i++, first += others) {
      double sum = 0;
      for (int r = first; r < first + others; r++) {
        u[r] = weights[i] == 0 || u[r] < NEGLIGIBLE * weights[i] ? 0 : u[r];
        sum += u[r];
      }
      for (int r = first; sum > weights[i] && r < first + others; r++) {
        u[r] *= weights[i] / sum;
      }
    }
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    double gauge = 0;
    for (int i = 0, first = 0; i < weights.length; i++, first += others) {
      double sum = 0;
      for (int r = first; r < first + others; r++) {
        sum += u[r] >= radii[r] ? u[r] + radii[r] : Double.POSITIVE_INFINITY;
      }
      gauge = sum > 0 ? Math.max(gauge, (1 + rounding()) * sum / weights[i]) : gauge;
    }
    return gauge;
  }

  /** Covers the roundings in a probability, and in the sum of an observation's. */
  private double rounding() {
    return (others + 6) * Rounding.UNIT;
  }

  @Override
  public double value(double[] u, double[] radii, double[] ones, double scale) {
    CompensatedSum sum = new CompensatedSum();
    for (int i = 0, first = 0; scale > 0 && i < weights.length; i++, first += others) {
      if (weights[i] == 0) {
        continue;
      }
      double least = (1 - rounding()) / (scale * weights[i]);
      double most = (1 + rounding()) / (scale * weights[i]);
      double low = 0;
      double high = 0;
      double entropy = 0;
      for (int r = first; r < first + others; r++) {
        low += least * (u[r] - radii[r]);
        high += most * (u[r] + radii[r]);
        entropy += Entropy.most(least * (u[r] - radii[r]), most * (u[r] + radii[r]));
      }
      entropy += high < 0.5 ? (1 - low) * Math.log1p(-low) : Entropy.most(1 - high, 1 - low);
      sum.add(weights[i] * (entropy + rounding() * Math.abs(entropy)));
    }
    return scale * sum.value();
  }

  @Override
  public boolean endsAtZero() {
    return true;
  }

  /** As for two classes: a row has little room if its class or the own class is unlikely. */
  @Override
  public double[] room(double[] u) {
    double[] room = new double[u.length];
    for (int i = 0, first = 0; i < weights.length; i++, first += others) {
      double own = 1;
      for (int r = first; r < first + others && weights[i] > 0; r++) {
        own -= u[r] / weights[i];
      }
      for (int r = first; r < first + others; r++) {
        room[r] = Math.sqrt(u[r] * Math.max(own, EDGE_ROOM * EDGE_ROOM));
      }
    }
    return room;
  }
}
