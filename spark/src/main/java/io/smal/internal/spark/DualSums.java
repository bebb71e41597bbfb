package io.smal.internal.spark;

import io.smal.internal.certificate.Dependence;
import io.smal.internal.certificate.TermDual;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import java.io.Serializable;

/** Some rows' answer to a {@link DualQuestion}. What was not asked for is empty. */
final class DualSums implements Serializable {
  private static final long serialVersionUID = 1;

  /** The sum over the pieces of the fingerprint of their rows and proposed duals. */
  long fingerprint;

  GramMatrix gram = new GramMatrix(0, false);
  Dependence dependence = new Dependence(0, 0);

  /** {@code A'y}, in the question's variables. */
  CompensatedVector residual = new CompensatedVector(0);

  boolean hasExhaustedRows;

  private final CompensatedSum constant = new CompensatedSum();
  private double magnitude;
  private double scale;
  private double gauge;

  DualSums(long fingerprint) {
    this.fingerprint = fingerprint;
  }

  DualSums add(DualSums other) {
    fingerprint += other.fingerprint;
    gram.add(other.gram);
    dependence.add(other.dependence);
    for (int k = 0; k < residual.length(); k++) {
      residual.add(k, 1, other.residual, k);
    }
    hasExhaustedRows |= other.hasExhaustedRows;
    add(other.minorant());
    return this;
  }

  /** No loss is ever negative, so a piece's minorant holds at any scale above its own. */
  void add(TermDual.Minorant minorant) {
    constant.add(minorant.constant());
    magnitude += minorant.magnitude();
    scale = Math.max(scale, minorant.scale());
    gauge = Math.max(gauge, minorant.gauge());
  }

  TermDual.Minorant minorant() {
    return new TermDual.Minorant(constant, magnitude, scale, gauge);
  }
}
